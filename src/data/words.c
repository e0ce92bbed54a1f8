#include "data/words.h"

static const struct {
    fw_unit unit;
    const char *words;
} known[] = {{{"m", 1}, "m meter metre"},
             {{"cm", 1e-2}, "cm centimeter centimetre"},
             {{"mm", 1e-3}, "mm millimeter millimetre"},
             {{"um", 1e-6}, "um \xc2\xb5m \xce\xbcm \xef\xbf\xbdm micron micrometer micrometre"},
             {{"nm", 1e-9}, "nm nanometer nanometre"},
             {{"pm", 1e-12}, "pm picometer picometre"},
             {{"angstrom", 1e-10}, "angstrom ang \xc3\x85 \xe2\x84\xab \xc3\x85ngstr\xc3\xb6m"},
             {{"kiloangstrom", 1e-7}, "ka k\xc3\x85 kiloangstrom"},
             {{"inch", 0.0254}, "inch inches"},
             {{"mil", 2.54e-5}, "mil"},
             {{"microinch", 2.54e-8}, "uin \xc2\xb5in microinch microinches"}};

static bool in_word(char c)
{
    return (fw_is_letter(c) && c != '_') || (unsigned char)c >= 0x80;
}

fw_span fw_next_word(fw_span *rest)
{
    size_t start = 0;
    while (start < rest->length && !in_word(rest->at[start]))
        start++;
    size_t end = start;
    while (end < rest->length && in_word(rest->at[end]))
        end++;
    const fw_span word = {rest->at + start, end - start};
    *rest = (fw_span){rest->at + end, rest->length - end};
    return word;
}

bool fw_is_among(fw_span word, const char *words)
{
    for (fw_span rest = fw_span_of(words); rest.at;) {
        const fw_span other = fw_take(&rest, ' ');
        const bool plural = other.length > 2 && word.length == other.length + 1 &&
                            fw_lower(word.at[other.length]) == 's';
        size_t i = 0;
        while (i < other.length && i < word.length && fw_lower(word.at[i]) == other.at[i])
            i++;
        if (i == other.length && (plural || i == word.length))
            return true;
    }
    return false;
}

bool fw_mentions(fw_span text, const char *words)
{
    for (fw_span word = fw_next_word(&text); word.length > 0; word = fw_next_word(&text))
        if (fw_is_among(word, words))
            return true;
    return false;
}

bool fw_has_number(fw_span text)
{
    for (size_t i = 0; i < text.length; i++)
        if (fw_is_digit(text.at[i]) && (i == 0 || !fw_is_letter(text.at[i - 1])))
            return true;
    return false;
}

fw_unit fw_length_unit(fw_span word, fw_span after)
{
    if (after.length > 0 && (after.at[0] == ')' || after.at[0] == ']') && fw_is_among(word, "a in"))
        word = fw_span_of(word.length == 1 ? "angstrom" : "inch");
    for (size_t i = 0; word.length <= 16 && i < sizeof known / sizeof *known; i++)
        if (fw_is_among(word, known[i].words))
            return known[i].unit;
    return (fw_unit){NULL, 0};
}
