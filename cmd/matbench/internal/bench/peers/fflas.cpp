// Usage: fflas N SEED SECONDS P
//
// Prints the seconds for one product of N by N matrices over GF(P), by the
// faster of FFLAS-FFPACK's fields of floats, each of which runs for the given time.

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include <fflas-ffpack/fflas/fflas.h>
#include <givaro/modular-balanced.h>
#include <givaro/modular.h>

template <class Field> static double measure(int p, size_t n, double seconds) {
  Field f(p);
  std::vector<typename Field::Element> x(n * n), y(n * n), z(n * n);
  for (size_t i = 0; i < n * n; i++) {
    f.init(x[i], int64_t(random() % p));
    f.init(y[i], int64_t(random() % p));
  }
  auto multiply = [&] {
    FFLAS::fgemm(f, FFLAS::FflasNoTrans, FFLAS::FflasNoTrans, n, n, n, f.one, x.data(), n, y.data(), n, f.zero, z.data(), n);
  };
  multiply();
  auto start = std::chrono::steady_clock::now();
  double elapsed;
  long count = 0;
  do {
    multiply();
    count++;
    elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  } while (elapsed < seconds);
  return elapsed / count;
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  int n = atoi(argv[1]), p = atoi(argv[4]);
  srandom(atoi(argv[2]));
  double seconds = atof(argv[3]);
  double plain = measure<Givaro::Modular<float>>(p, n, seconds);
  double balanced = measure<Givaro::ModularBalanced<float>>(p, n, seconds);
  printf("%g\n", plain < balanced ? plain : balanced);
  return 0;
}
