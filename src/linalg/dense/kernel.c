/* The choice of a kernel at run time. */
#include "linalg/dense/kernel.h"

#include <string.h>

const fw_kernel *fw_kernel_find(const char *name)
{
    static const fw_kernel *const fastest_first[] = {
#ifdef FW_X86_KERNELS
        &fw_kernel_avx512,   &fw_kernel_avx2,
#endif
#ifdef FW_NEON_KERNEL
        &fw_kernel_neon,
#endif
        &fw_kernel_portable, NULL,
    };
    for (const fw_kernel *const *kernel = fastest_first; *kernel; kernel++)
        if ((!name || strcmp(name, (*kernel)->name) == 0) && (*kernel)->runs_here())
            return *kernel;
    return NULL;
}

const char *fw_kernel_name(const fw_kernel *kernel)
{
    return kernel->name;
}
