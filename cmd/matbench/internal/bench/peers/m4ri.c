// Usage: m4ri N SEED SECONDS 2
//
// Prints the seconds for one product of N by N matrices over GF(2), by the
// faster of M4RI's two methods, each of which runs for the given time.

#include <m4ri/m4ri.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef mzd_t *method(mzd_t *, const mzd_t *, const mzd_t *, int);

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

static double measure(method *mul, mzd_t *z, const mzd_t *x, const mzd_t *y, double seconds) {
  mul(z, x, y, 0);
  double start = now(), elapsed;
  long count = 0;
  do {
    mul(z, x, y, 0);
    count++;
  } while ((elapsed = now() - start) < seconds);
  return elapsed / count;
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  int n = atoi(argv[1]);
  srandom(atoi(argv[2]));
  mzd_t *x = mzd_init(n, n), *y = mzd_init(n, n), *z = mzd_init(n, n);
  mzd_randomize(x);
  mzd_randomize(y);
  double strassen = measure(mzd_mul, z, x, y, atof(argv[3]));
  double russians = measure(mzd_mul_m4rm, z, x, y, atof(argv[3]));
  printf("%g\n", strassen < russians ? strassen : russians);
  return 0;
}
