/* The random number interface of Leemis and Park's "Discrete-Event Simulation: A First Course", for C and
 * C++.
 *
 * Link the CMake target sojourn::rngs. The numbers are those of the engine `lehmer`. The 256 streams are
 * global, as in the book, so use them from one thread; a Simulation has streams of its own.
 */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

/** The next number of the current stream: between 0 and 1, and never either. */
double Random(void);

/** Seeds stream 0 as PutSeed would, and starts each later stream 8,367,782 draws after the one before. */
void PlantSeeds(long x);

/** Stores the current stream's state in *x. */
void GetSeed(long* x);

/** Sets the current stream's state to x mod (2^31 - 1). A negative x takes the state from the clock. If that
 *  leaves 0, it asks for a seed on standard input, and exits with status 2 if the input ends first. */
void PutSeed(long x);

/** Makes stream `index` mod 256 the current one. Stream 0 is current at first. Choosing another before any
 * call of PlantSeeds plants 123456789, which restarts stream 0. */
void SelectStream(int index);

/** Checks the generator against its known answers, and prints the outcome. It reseeds every stream. */
void TestRandom(void);

#ifdef __cplusplus
}
#endif
