/* Files of measurements, as people and their programs write them. */
#include "files.h"

#include "data/measured/measurements.h"

static fw_measurements data;

static fw_status read_text(const char *text)
{
    return fw_read_measurements(&pool, fw_span_of(text), "m.csv", &data);
}

static void check_two_orders(void)
{
    REQUIRE(data.count == 2 && data.key_count == 1 && data.has_deviations && !data.skipped);
    const fw_measurement *second = data.items + 1;
    CHECK(second->quantity->group == FURROW_ORDERS && second->measure == FW_EFFICIENCY);
    CHECK(second->order == -1 && data.items->order == 0);
    CHECK_NEAR(second->value, 0.25, 1e-16);
    CHECK_NEAR(second->deviation, 0.01, 1e-17);
    CHECK(!strcmp(data.settings[second->settings].text, "0.6"));
}

static void every_layout_gives_the_same_numbers(void)
{
    static const char *const texts[] = {
        "wavelength,quantity,order,efficiency,deviation\n0.5,order,0,.5,0.01\n0.6,order,-1,.25,1e-"
        "2",
        "\xef\xbb\xbfsep=;\r\nWavelength;Order;Efficiency;Deviation\r\n0,5;0;0,5;0,01\r\n;;;\r\n"
        "0,6;-1;0,25;0,01\r\n",
        "Measured efficiency of sample 7\nDate: 2026-01-05\n\nwavelength [um]  order efficiency "
        "deviation\n0.5 0 0.5 0.01\n0.6\t\xe2\x88\x92"
        "1   0.25 0.01 # dust\nEnd of data\n",
        "# efficiency\n# wavelength order efficiency deviation\n0.5 0 0.5 0.01\n0.6 -1 0.25 0.01\n",
        "\twavelength\tre\torder\tefficiency\tdeviation\n0\t0,5\t\t0\t0,5\t0,01\n"
        "1\t0,6\t\t-1\t0,25\t0,01\n",
        "\"wavelength\",\"order\",\"efficiency\",\"deviation\"\n\"0,5\",0,\"0,5\",\"0,01\"\n"
        "\"0,6\",-1,\"0,25\",\"0,01\"\n",
        "wavelength, order, efficiency, deviation\n0,5, 0, 0,5, 0,01\n0,6, -1, 0,25, 0,01\n",
        "wavelength,order,efficiency,deviation\n0.5 0 0.5 0.01\n0.6\t-1\t0.25\t0.01\n",
        "deviation,efficiency (%),order,wavelength\n1,50,0,0.5\n"
        "deviation,efficiency (%),order,wavelength\n1,25,-1.0,6D-1\n"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        const int before = tally.misses;
        if (CHECK(succeeds(read_text(texts[i]))))
            check_two_orders();
        if (tally.misses != before)
            printf("    in layout %zu\n", i);
    }
    REQUIRE(succeeds(fw_read_measurements(&pool, in_utf16(texts[0]), "m.csv", &data)));
    check_two_orders();
}

static void a_sweep_gives_the_first_measure_of_each_row(void)
{
    REQUIRE(succeeds(read_text(
        "point,polarisation,param.order,status,quantity,order,direction,x,z,efficiency,re,im,"
        "magnitude,error_estimate,energy_balance,guided_share,message,rows,sweep\n"
        "1,te,'-a,converged,probe,,,1,2,,3,-4,5,1e-9,0,0,\"warning: a; b, \"\"c\"\" # d\",2,v1\n"
        "1,te,'-a,converged,absorbed_layer,2,,,,0.1,,,,1e-9,0,0,,2,v1\n"
        "2,tm,1,failed,,,,,,,,,,,,,it; failed,1,v1\n"
        "3,unpolarised,1,converged,transmitted,1,30,,,0.2,,,0.4,1e-9,0,0,,2,v1\n"
        "3,unpolarised,1,converged,far_field,,-20,,,,,,0.7,1e-9,0,0,a; b,2,v1\n")));
    REQUIRE(data.count == 5 && data.key_count == 2 && !data.has_deviations);
    const fw_measurement *item = data.items;
    CHECK(data.skipped == 1 && data.first_skipped == 4);
    CHECK(item[0].measure == FW_RE && item[1].measure == FW_IM && item[1].value == -4);
    CHECK(item[1].x == 1 && item[1].z == 2 && item[1].line == 2);
    CHECK(item[2].quantity->place == FW_IN_LAYER && item[2].settings == item[0].settings);
    CHECK(item[3].measure == FW_EFFICIENCY && isnan(item[3].direction) && item[3].value == 0.2);
    CHECK(item[4].measure == FW_MAGNITUDE && item[4].direction == -20 && item[4].deviation == 1);
    CHECK(!strcmp(data.settings[1].text, "-a") && isnan(data.settings[0].number));
}

static void mistakes_are_refused_with_their_lines(void)
{
    static const char *const mistakes[][2] = {
        {"", "m.csv: found no header"},
        {"0.5 0.3\n0.6 0.2\n", "m.csv: found no header"},
        {"order,efficiency\n", "m.csv:1: no row under this header"},
        {"quantity,order,efficency\norder,0,1\n", ":1: unknown column 'efficency'; did you mean"},
        {"angle,order,reflectance\n0,0,1\n", ":1: unknown column 'reflectance'"},
        {"order,efficiency,order\n0,1,0\n", ":1: there are two columns 'order'"},
        {"order,efficiency (dB)\n0,1\n", ":1: efficiency cannot be given in 'dB'"},
        {"order,efficiency,deviation\n0,1,0.1\n0,1,0\n", ":3: deviation: must be positive, not 0"},
        {"order,efficiency,deviation\n\n0,1,-2\n", ":3: deviation: must be positive, not -2"},
        {"order,efficiency,deviation\n0,1,1\n0,1,nan\n", ":3: deviation: this row has none"},
        {"order,efficiency,deviation\n0,1\n0,1,1\n", ":3: deviation: this row has one"},
        {"order,efficiency\n0,0.1x\n", ":2: efficiency: '0.1x' is not a number"},
        {"order,efficiency\n0,0,5\n", ":2: this row has 3 cells, but the header has 2"},
        {"angle order efficiency\n0 0.5\n", ":2: this row has 2 cells, but the header has 3"},
        {"order;efficiency\n0;0,5\n0;0.5\n", ":3: '0.5' has a '.'"},
        {"order,efficiency\n0.5,1\n", ":2: order: 0.5 is not a whole number"},
        {"angle,efficiency\n0,1\n", ":2: this row does not say what was measured"},
        {"quantity,efficiency\norder,1\n", ":2: the quantity order needs a number in the column"},
        {"quantity,order,efficiency\ntransmited,0,1\n", "did you mean 'transmitted'?"},
        {"direction,re,im\n0,1,\n", ":2: re and im go together"},
        {"direction,magnitude\n91,1\n", ":2: direction: 91 is not an angle"},
        {"direction,efficiency\n0,1\n", ":2: the quantity far_field has no efficiency"},
        {"quantity,magnitude\nabsorbed,1\n", ":2: the quantity absorbed has no magnitude"}};
    for (size_t i = 0; i < COUNT(mistakes); i++)
        CHECK_CONTAINS(message_of(read_text(mistakes[i][0])), mistakes[i][1]);
}

static void the_limits_hold(void)
{
    fw_writer text = {.pool = &pool};
    REQUIRE(!fw_print(&text, "order,re,im\n"));
    for (size_t i = 0; i <= FW_MOST_MEASUREMENTS / 2; i++)
        REQUIRE(!fw_write(&text, fw_span_of("0,1,1\n")));
    CHECK_CONTAINS(message_of(read_text(text.text)), "m.csv:100002: the limit is 200000");
    text.length = 0;
    for (int i = 0; i < 70; i++)
        REQUIRE(!fw_print(&text, i ? ",p%d" : "magnitude", i));
    CHECK_CONTAINS(message_of(read_text(text.text)), "m.csv:1: the limit is 63 columns");
}

int main(void)
{
    open_files();
    RUN(every_layout_gives_the_same_numbers);
    RUN(a_sweep_gives_the_first_measure_of_each_row);
    RUN(mistakes_are_refused_with_their_lines);
    RUN(the_limits_hold);
    return close_files();
}
