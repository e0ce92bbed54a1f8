/* Users' text and our numbers, made safe for each text format. Bytes that are not UTF-8 become
 * U+FFFD. */
#ifndef CLI_FORMATS_TEXT_H
#define CLI_FORMATS_TEXT_H

#include <stdio.h>

#define NUMBER_SIZE 32

/* The fewest digits, from 15 up, that read back exactly; empty unless the value is finite. */
const char *exact_number(char text[NUMBER_SIZE], double value);

/* With its quotes. */
void put_json_text(FILE *file, const char *text);

/* For element content or an attribute in double quotes. */
void put_xml_text(FILE *file, const char *text);

/* One field on one line, quoted where needed. Text that a spreadsheet could run as a formula gets
 * an apostrophe in front. */
void put_csv_text(FILE *file, const char *text);

/* How many bytes of the text put_csv_text can write in at most `room` bytes. */
size_t csv_text_fitting(const char *text, size_t room);

/* With padding, unless `count` is a multiple of 3. */
void put_base64(FILE *file, const unsigned char *bytes, size_t count);

#endif
