#include "base/sort.h"
#include "check.h"

static void items_ascend_with_ties_by_index(void)
{
    uint64_t seed = 1;
    for (size_t count = 0; count <= 100; count++) {
        fw_keyed items[100];
        double keys[100];
        for (size_t i = 0; i < count; i++) {
            items[i].index = count - 1 - i;
            items[i].key = keys[count - 1 - i] = floor(draw(&seed, -9, 9));
        }
        fw_sort(items, count);
        for (size_t i = 0; i < count; i++) {
            CHECK(items[i].key == keys[items[i].index]);
            CHECK(i == 0 || items[i - 1].key < items[i].key ||
                  (items[i - 1].key == items[i].key && items[i - 1].index < items[i].index));
        }
    }
}

int main(void)
{
    RUN(items_ascend_with_ties_by_index);
    return finish();
}
