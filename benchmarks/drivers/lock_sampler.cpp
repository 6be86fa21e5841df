// A library that samples the CPU time of a Python process, and counts the samples in which the
// running thread holds the interpreter's lock outside a stage that is timed otherwise.

#include <atomic>
#include <csignal>
#include <sys/time.h>

extern "C" int PyGILState_Check();

namespace {
std::atomic<long> samples, locked_samples;
// This model needs no allocation on first use, which a signal handler must not make.
[[gnu::tls_model("initial-exec")]] thread_local volatile bool in_stage;

void sample(int) {
    ++samples;
    locked_samples += !in_stage && PyGILState_Check();
}

void sample_every(long microseconds) {
    itimerval timer{{0, microseconds}, {0, microseconds}};
    setitimer(ITIMER_PROF, &timer, nullptr);
}
}  // namespace

extern "C" void start_sampling() {
    struct sigaction action {};
    action.sa_handler = sample;
    action.sa_flags = SA_RESTART;
    sigaction(SIGPROF, &action, nullptr);
    sample_every(1000);
}

extern "C" void set_in_stage(int value) { in_stage = value; }

extern "C" double stop_sampling() {
    sample_every(0);
    return samples ? double(locked_samples) / samples : 0;
}
