/* The kinds of number that a solve gives, and how each is named and shown. */
#ifndef CLI_BASE_QUANTITY_H
#define CLI_BASE_QUANTITY_H

typedef enum quantity {
    QUANTITY_PROBE,
    QUANTITY_ORDER,
    QUANTITY_FAR_FIELD,
    QUANTITY_TRANSMITTED,
    QUANTITY_FAR_FIELD_BELOW,
    QUANTITY_DETECTOR,
    QUANTITY_ABSORBED,
    QUANTITY_ABSORBED_LAYER,
    QUANTITY_ABSORBED_SUBSTRATE,
    QUANTITY_ABSORBED_BODY,
    QUANTITY_ABSORBED_WALL,
    QUANTITY_SCATTERED_ABOVE,
    QUANTITY_SCATTERED_BELOW,
    QUANTITY_SCATTERED_GUIDED,
    NO_QUANTITY, /* for a point of a sweep that has no results */
    QUANTITY_COUNT
} quantity;

/* What an entry holds. These combine. */
enum {
    HAS_PLACE = 1,     /* x and z */
    HAS_DIRECTION = 2, /* an angle */
    HAS_NUMBER = 4,    /* of an order, or from 1 of a detector, a layer or a body */
    HAS_AMPLITUDE = 8, /* a complex value and its magnitude */
    HAS_POWER = 16     /* an efficiency, a share or a flux */
};

typedef struct quantity_rules {
    const char *name;  /* in a sweep's file */
    const char *label; /* for people, before its number or angle */
    unsigned holds;
} quantity_rules;

extern const quantity_rules quantities[QUANTITY_COUNT];

/* QUANTITY_COUNT if there is none of that name. */
quantity find_quantity(const char *name);

#endif
