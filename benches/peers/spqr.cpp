// Times SuiteSparseQR on a Matrix Market file in one setting, and prints its rank and its best time in seconds.
// Usage: spqr FILE plain|transposed colamd|metis REPEATS

#include <SuiteSparseQR.hpp>
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>

int main(int argc, char **argv) {
  FILE *file = argc == 5 ? std::fopen(argv[1], "r") : nullptr;
  if (file == nullptr) return 2;
  cholmod_common common;
  cholmod_l_start(&common);
  cholmod_sparse *matrix = cholmod_l_read_sparse(file, &common);
  if (matrix == nullptr) return 2;
  if (std::string(argv[2]) == "transposed") matrix = cholmod_l_transpose(matrix, 1, &common);
  const int ordering = std::string(argv[3]) == "metis" ? SPQR_ORDERING_METIS : SPQR_ORDERING_COLAMD;
  long rank = 0;
  double best = 1e30;
  for (int repeat = std::stoi(argv[4]); repeat > 0; repeat--) {
    const auto start = std::chrono::steady_clock::now();
    // Nothing but the rank is asked for, so neither Q nor R is kept.
    rank = SuiteSparseQR<double>(ordering, 1e-7, 0, 0, matrix, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr,
                                 nullptr, nullptr, nullptr, &common);
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::printf("%ld %.9f\n", rank, best);
}
