// Asks an x86 processor, and the system, which of our libraries can run.
#include <cpuid.h>

#define ALL(flags, wanted) (((flags) & (wanted)) == (wanted))

// The bits of the widest registers that we can use, or 0.
__attribute__((visibility("default"))) long pnmimo_kernel(void) {
  unsigned a, b, c, d, saved;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !ALL(c, bit_OSXSAVE | bit_AVX | bit_FMA)) return 0;
  __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if (!ALL(saved, 0x06) || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || !ALL(b, bit_AVX2 | bit_BMI | bit_BMI2)) return 0;
  return ALL(saved, 0xe6) && ALL(b, bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL) ? 512 : 256;
}
