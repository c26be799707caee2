/* What pnmimo.h promises to its host. Runs the one fact that its argument names. */
#include <dlfcn.h>
#include <glob.h>
#include <jni.h>
#include <locale.h>
#include <math.h>
#include <pnmimo.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define FAILS(call, result, words) CHECK((call) == (result) && strstr(pnmimo_last_error(), words) != NULL)

static void check(int holds, const char *condition, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\nlast error: %s\n", line, condition, pnmimo_last_error());
        _exit(1);
    }
}

static const pnmimo_options QPSK = {
    .size = sizeof QPSK, .streams = 1, .receive_antennas = 1, .qam = 4, .detector = "siw", .tx_phase_noise_degrees = 2};

/* Under H = 1, the bits of 4-QAM are the signs of y. */
static const double H[] = {1, 0}, Y[] = {0.7, 0.7, 0.7, -0.7, -0.7, 0.7, -0.7, -0.7}, SNR_DB = 20;
static const uint8_t BITS[] = {0, 0, 0, 1, 1, 0, 1, 1};
static const pnmimo_batch FOUR = {
    .size = sizeof FOUR, .count = 4, .vectors_per_channel = 4, .channels = H, .received = Y, .snr_db = &SNR_DB};

static pnmimo_detector *create(void) {
    pnmimo_detector *detector;
    CHECK(pnmimo_create(&QPSK, &detector) == PNMIMO_OK);
    return detector;
}

static void check_decisions(pnmimo_detector *detector) {
    uint8_t bits[sizeof BITS];
    memset(bits, 9, sizeof bits);
    pnmimo_batch batch = FOUR;
    batch.bits = bits;
    CHECK(pnmimo_detect(detector, &batch) == PNMIMO_OK);
    CHECK(memcmp(bits, BITS, sizeof BITS) == 0);
}

static void *create_detect_and_destroy(void *unused) {
    for (int round = 0; round < 20; round++) {
        pnmimo_detector *detector = create();
        check_decisions(detector);
        pnmimo_destroy(detector);
    }
    return unused;
}

static void run_threads(int count, size_t stack_bytes) {
    pthread_t threads[count];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    CHECK(pthread_attr_setstacksize(&attributes, stack_bytes) == 0);
    for (int i = 0; i < count; i++) {
        CHECK(pthread_create(&threads[i], &attributes, create_detect_and_destroy, NULL) == 0);
    }
    for (int i = 0; i < count; i++) {
        pthread_join(threads[i], NULL);
    }
}

static void threads_that_start_at_once_share_one_jvm(void) {
    run_threads(8, 1 << 20);
}

static void a_small_stack_is_enough(void) {
    for (size_t bytes = PTHREAD_STACK_MIN; bytes <= 512 << 10; bytes += 16 << 10) {
        run_threads(1, bytes);
    }
}

static volatile sig_atomic_t interrupted;

static void on_interrupt(int number) {
    interrupted = number;
}

__attribute__((noinline)) static void use_four_megabytes_of_stack(void) {
    volatile char frame[4 << 20];
    for (size_t i = sizeof frame; i > 0; i -= 1024) {
        frame[i - 1] = 1;
    }
}

static void the_host_keeps_its_signals_limits_locale_and_stack(void) {
    setenv("LC_ALL", "C.UTF-8", 1);
    signal(SIGINT, on_interrupt);
    signal(SIGTERM, SIG_DFL);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, on_interrupt);
    struct rlimit files;
    CHECK(getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_max > 200);
    files.rlim_cur = 200;
    CHECK(setrlimit(RLIMIT_NOFILE, &files) == 0);
    pnmimo_detector *detector = create();
    CHECK(getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur == 200);
    raise(SIGXFSZ);
    CHECK(interrupted == SIGXFSZ);
    raise(SIGINT);
    CHECK(interrupted == SIGINT);
    CHECK(signal(SIGTERM, SIG_DFL) == SIG_DFL && signal(SIGPIPE, SIG_DFL) == SIG_DFL);
    CHECK(strcmp(setlocale(LC_ALL, NULL), "C") == 0);
    use_four_megabytes_of_stack();
    check_decisions(detector);
}

static void bad_arguments_give_a_code_and_a_message(void) {
    pnmimo_detector *good = create(), *detector = good;
    FAILS(pnmimo_create(NULL, &detector), PNMIMO_ERROR_ARGUMENT, "NULL");
    CHECK(detector == NULL);
    FAILS(pnmimo_detect(NULL, &FOUR), PNMIMO_ERROR_ARGUMENT, "NULL");
    FAILS(pnmimo_detect(good, NULL), PNMIMO_ERROR_ARGUMENT, "NULL");
    pnmimo_destroy(NULL);

    pnmimo_options options;
#define BAD_OPTION(change, words) \
    options = QPSK, options.change, FAILS(pnmimo_create(&options, &detector), PNMIMO_ERROR_ARGUMENT, words)
    BAD_OPTION(size = 0, "sizeof(pnmimo_options)");
    BAD_OPTION(streams = 65, "1 to 64 streams");
    BAD_OPTION(streams = (1LL << 32) + 1, "out of range");
    BAD_OPTION(psk = 8, "exactly one");
    BAD_OPTION(detector = "best", "unknown detector 'best'");
    BAD_OPTION(backend = "gpu", "found 'gpu'");
    BAD_OPTION(precision = "half", "found 'half'");
    BAD_OPTION(window = 17, "1 to 16");
    BAD_OPTION(expected_vectors = -1, "at least 0");
    BAD_OPTION(tx_phase_walk_degrees = 1, "needs tracking");
    BAD_OPTION(known_deviations = 16, "pnmimo_deviation");
    BAD_OPTION(phase_covariance_rad2 = Y, "not both");

    pnmimo_batch batch;
    double llrs[sizeof BITS];
#define BAD_BATCH(change, words) \
    batch = FOUR, batch.change, FAILS(pnmimo_detect(good, &batch), PNMIMO_ERROR_ARGUMENT, words)
    BAD_BATCH(count = -1, "found -1");
    BAD_BATCH(vectors_per_channel = 3, "must divide");
    BAD_BATCH(received = NULL, "NULL");
    BAD_BATCH(snr_db = NULL, "snr_db");
    BAD_BATCH(llrs = llrs, "soft");
    BAD_BATCH(received_number = 4, "pnmimo_number");
    BAD_BATCH(pilots = Y, "pnmimo_track");
    FAILS(pnmimo_track(good, &FOUR), PNMIMO_ERROR_ARGUMENT, "tracking set");
    const pnmimo_link_fit *fit;
    FAILS(pnmimo_fit(good, &fit), PNMIMO_ERROR_ARGUMENT, "16");
    FAILS(pnmimo_fit(good, NULL), PNMIMO_ERROR_ARGUMENT, "NULL");
    check_decisions(good);
}

/* Under H = 100 and a noise variance of 10^4, an LLR of 4-QAM is sqrt(8) / 100 times a part of y, plus its prior. */
static void planes_of_integers_give_planes_of_scaled_llrs(void) {
    pnmimo_options options = {
        .size = sizeof options, .streams = 1, .receive_antennas = 1, .qam = 4, .detector = "naive-ml", .soft = 1};
    pnmimo_detector *detector;
    CHECK(pnmimo_create(&options, &detector) == PNMIMO_OK);
    const float h[] = {100, 0}, priors[] = {0, 0, 5, 0, 0, 0};
    const int16_t y[] = {100, 200, -100, -50, 500, 25};
    const double snr_db = -40;
    const int8_t expected_llrs[] = {28, 57, 22, -14, 127, 7};
    const uint8_t expected_bits[] = {0, 0, 0, 1, 0, 0};
    int8_t llrs[6];
    uint8_t bits[6];
    pnmimo_batch batch = {.size = sizeof batch, .count = 3, .vectors_per_channel = 3, .snr_db = &snr_db,
                          .channels = h, .channel_number = PNMIMO_FLOAT, .received = y, .received_number = PNMIMO_INT16,
                          .priors_float = priors, .planar_inputs = 1,
                          .bits = bits, .llrs_int8 = llrs, .llr_scale = 10, .planar_results = 1};
    CHECK(pnmimo_detect(detector, &batch) == PNMIMO_OK);
    CHECK(memcmp(llrs, expected_llrs, sizeof llrs) == 0 && memcmp(bits, expected_bits, sizeof bits) == 0);
    float others[6];
    batch.llrs_float = others;
    FAILS(pnmimo_detect(detector, &batch), PNMIMO_ERROR_ARGUMENT, "either llrs_float or llrs_int8");
    batch.llrs_int8 = NULL;
    for (int again = 0; again < 2; again++) {
        FAILS(pnmimo_detect(detector, &batch), PNMIMO_ERROR_ARGUMENT, "llr_scale");
    }
}

/* Under H = I, 4-QAM in its second quadrant and 16-QAM in its outer corner of the fourth. */
static void each_stream_has_its_own_points_and_bits(void) {
    const int64_t qams[] = {4, 16};
    pnmimo_options options = {
        .size = sizeof options, .streams = 2, .receive_antennas = 2, .qams = qams, .detector = "fan"};
    pnmimo_detector *detector;
    CHECK(pnmimo_create(&options, &detector) == PNMIMO_OK && pnmimo_bits_per_symbol(detector) == 4);
    const double h[] = {1, 0, 0, 0, 0, 0, 1, 0}, y[] = {-0.707, 0.707, 0.949, -0.949};
    const uint8_t expected[] = {1, 0, 0, 0, 0, 1, 1, 1};
    int32_t symbols[2];
    uint8_t bits[8];
    pnmimo_batch batch = {.size = sizeof batch, .count = 1, .channels = h, .received = y, .snr_db = &SNR_DB,
                          .symbols = symbols, .bits = bits};
    CHECK(pnmimo_detect(detector, &batch) == PNMIMO_OK && memcmp(bits, expected, sizeof bits) == 0);
    for (int part = 0; part < 4; part++) {
        CHECK(fabs(pnmimo_stream_constellation(detector, part / 2)[2 * symbols[part / 2] + part % 2] - y[part]) < 1e-3);
    }
    CHECK(pnmimo_stream_constellation(detector, 2) == NULL && pnmimo_stream_constellation(detector, -1) == NULL);
}

/* Half a degree a vector turns 4-QAM by more than a whole turn. A step holds two vectors, and the last only one. */
static void a_frame_cut_within_steps_is_tracked_whole(void) {
    enum { N = 801, PIECE = 9, STEPS = (N + 1) / 2 };
    const double turn_rad = M_PI / 180;
    static double y[2 * N], phases[2 * STEPS];
    static uint8_t bits[2 * N], locks[STEPS];
    for (int n = 0; n < N; n++) {
        double c = cos(n / 2 * turn_rad), s = sin(n / 2 * turn_rad), re = Y[n % 4 * 2], im = Y[n % 4 * 2 + 1];
        y[2 * n] = c * re - s * im, y[2 * n + 1] = s * re + c * im;
    }
    pnmimo_options options = QPSK;
    options.tracking = 1, options.tx_phase_walk_degrees = 0.5, options.vectors_per_step = 2, options.delay_steps = 32;
    pnmimo_detector *detector;
    CHECK(pnmimo_create(&options, &detector) == PNMIMO_OK && pnmimo_delay_vectors(detector) == 64);
    int64_t done = 0, finished;
    for (int sent = 0; sent < N; sent += PIECE) {
        pnmimo_batch batch = {.size = sizeof batch, .count = PIECE, .vectors_per_channel = PIECE, .channels = H,
                              .received = y + 2 * sent, .snr_db = &SNR_DB, .ends_frame = sent + PIECE == N,
                              .room = sent + PIECE - done - 1, .finished = &finished, .bits = bits + 2 * done,
                              .phases_rad = phases + done, .locks = locks + done / 2};
        FAILS(pnmimo_track(detector, &batch), PNMIMO_ERROR_ARGUMENT, "room must be");
        batch.room++;
        CHECK(pnmimo_track(detector, &batch) == PNMIMO_OK);
        done += finished;
        CHECK(sent + PIECE - done <= 64);
    }
    CHECK(done == N);
    for (int n = 0; n < N; n++) {
        CHECK(memcmp(bits + 2 * n, BITS + n % 4 * 2, 2) == 0 && locks[n / 2] == PNMIMO_LOCK_UNCONFIRMED);
        CHECK(fabs(phases[n / 2 * 2] + phases[n / 2 * 2 + 1] - n / 2 * turn_rad) < 0.03);
    }
}

/* Under H = j, with a first symbol of pilots, a pilot in each later one, and a quarter turn from symbol to symbol. */
static void a_slot_is_received_from_its_pilots(void) {
    enum { SYMBOLS = 3, K = 24, N = SYMBOLS * K };
    float y[2 * N], pilots[2 * N], llrs[2 * N];
    for (int n = 0; n < N; n++) {
        double turn = M_PI / 2 * (1 + n / K), re = Y[n * n / 3 % 4 * 2], im = Y[n * n / 3 % 4 * 2 + 1];
        y[2 * n] = cos(turn) * re - sin(turn) * im, y[2 * n + 1] = sin(turn) * re + cos(turn) * im;
        int known = n < K || n % 8 == 0;
        pilots[2 * n] = known * re, pilots[2 * n + 1] = known * im;
    }
    pnmimo_options options = {.size = sizeof options, .streams = 1, .receive_antennas = 1, .qam = 4,
                              .slot_symbols = 14, .slot_subcarriers = 48, .subcarrier_spacing_hz = 120e3,
                              .carrier_hz = 30e9, .tx_spectrum = "3gpp-a", .rx_spectrum = "3gpp-a"};
    pnmimo_detector *detector;
    CHECK(pnmimo_create(&options, &detector) == PNMIMO_OK);
    double h[2 * K], leak_db, near, far;
    pnmimo_batch batch = {.size = sizeof batch, .count = N, .subcarriers = K, .single_precision = 1, .received = y,
                          .pilots_float = pilots, .snr_db = &SNR_DB, .llrs_float = llrs, .refined_channels = h,
                          .leak_db = &leak_db};
    CHECK(pnmimo_receive(detector, &batch) == PNMIMO_OK);
    for (int i = 0; i < 2 * N; i++) {
        CHECK(pilots[i] != 0 ? llrs[i] == 0 : llrs[i] * Y[i / 2 * (i / 2) / 3 % 4 * 2 + i % 2] > 3);
    }
    CHECK(fabs(hypot(h[K], h[K + 1]) - 1) < 0.05 && leak_db > -50 && leak_db < -15);
    CHECK(pnmimo_spectrum(detector, 1e4, &near) == PNMIMO_OK && pnmimo_spectrum(detector, 1e7, &far) == PNMIMO_OK);
    CHECK(near > far + 20);
    batch.subcarriers = 23;
    FAILS(pnmimo_receive(detector, &batch), PNMIMO_ERROR_ARGUMENT, "subcarriers must divide");
    batch.subcarriers = K, batch.planar_inputs = 1;
    FAILS(pnmimo_receive(detector, &batch), PNMIMO_ERROR_ARGUMENT, "planar_inputs");
    FAILS(pnmimo_receive(create(), &batch), PNMIMO_ERROR_ARGUMENT, "slot_subcarriers");
}

static void structs_of_a_newer_header_work_while_new_fields_are_zero(void) {
    struct {
        pnmimo_options known;
        int64_t added;
    } newer = {QPSK, 0};
    newer.known.size = sizeof newer;
    pnmimo_detector *detector;
    CHECK(pnmimo_create(&newer.known, &detector) == PNMIMO_OK);
    check_decisions(detector);
    newer.added = 1;
    FAILS(pnmimo_create(&newer.known, &detector), PNMIMO_ERROR_UNSUPPORTED, "newer");
}

static void check_structs_of_an_older_header(size_t options_bytes, size_t batch_bytes) {
    pnmimo_options options;
    memcpy(memset(&options, 0xff, sizeof options), &QPSK, options_bytes);
    options.size = options_bytes;
    pnmimo_detector *detector;
    CHECK(pnmimo_create(&options, &detector) == PNMIMO_OK);
    uint8_t bits[sizeof BITS] = {0};
    pnmimo_batch batch;
    memcpy(memset(&batch, 0xff, sizeof batch), &FOUR, batch_bytes);
    batch.size = batch_bytes;
    batch.bits = bits;
    CHECK(pnmimo_detect(detector, &batch) == PNMIMO_OK && memcmp(bits, BITS, sizeof BITS) == 0);
}

static void structs_of_every_release_work_whatever_lies_behind_them(void) {
    check_structs_of_an_older_header(176, 112);
    check_structs_of_an_older_header(296, 312);
}

static _Atomic int collided;

static void *detect_until_a_collision(void *detector) {
    while (!collided) {
        pnmimo_result result = pnmimo_detect(detector, &FOUR);
        CHECK(result == PNMIMO_OK || result == PNMIMO_ERROR_BUSY);
        collided |= result == PNMIMO_ERROR_BUSY;
    }
    return NULL;
}

static void a_detector_in_use_is_busy(void) {
    pnmimo_detector *detector = create();
    pthread_t other;
    CHECK(pthread_create(&other, NULL, detect_until_a_collision, detector) == 0);
    detect_until_a_collision(detector);
    pthread_join(other, NULL);
    check_decisions(detector);
}

static void await_success(pid_t child) {
    int status;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static void a_forked_child_is_refused_even_while_another_thread_detects(void) {
    pnmimo_detector *detector = create();
    pthread_t other;
    CHECK(pthread_create(&other, NULL, detect_until_a_collision, detector) == 0);
    for (int round = 0; round < 20; round++) {
        pid_t child = fork();
        if (child == 0) {
            FAILS(pnmimo_detect(detector, &FOUR), PNMIMO_ERROR_JVM, "fork");
            pnmimo_destroy(detector);
            FAILS(pnmimo_create(&QPSK, &detector), PNMIMO_ERROR_JVM, "fork");
            _exit(0);
        }
        await_success(child);
    }
    collided = 1;
    pthread_join(other, NULL);
    check_decisions(detector);
}

static void check_that_java_still_knows_this_thread(void) {
    jint (*list)(JavaVM **, jsize, jsize *);
    *(void **)&list = dlsym(dlopen(NULL, RTLD_NOW), "JNI_GetCreatedJavaVMs");
    JavaVM *jvm;
    void *env;
    jsize count;
    _exit(list(&jvm, 1, &count) == JNI_OK && (*jvm)->GetEnv(jvm, &env, JNI_VERSION_1_8) == JNI_OK ? 0 : 1);
}

/* Detaching takes Java's locks, which a thread that the child lacks may hold. A thread's destructors run before atexit. */
static void a_forked_child_exits_without_calling_java(void) {
    check_decisions(create());
    pid_t child = fork();
    if (child == 0) {
        atexit(check_that_java_still_knows_this_thread);
        exit(1);
    }
    await_success(child);
}

static void be_a_host_with_a_jvm(const char *path, int visibility) {
    void *libjvm = dlopen(path, RTLD_NOW | visibility);
    CHECK(libjvm != NULL);
    jint (*start)(JavaVM **, void **, void *);
    *(void **)&start = dlsym(libjvm, "JNI_CreateJavaVM");
    JavaVM *jvm;
    JNIEnv *env;
    JavaVMInitArgs arguments = {.version = JNI_VERSION_1_8};
    CHECK(start(&jvm, (void **)&env, &arguments) == JNI_OK);
    pnmimo_detector *detector;
    FAILS(pnmimo_create(&QPSK, &detector), PNMIMO_ERROR_JVM, "already has a JVM");
    CHECK((*env)->FindClass(env, "java/util/BitSet") != NULL);
}

/* Ours, and every other that the machine has. */
static void a_host_that_runs_any_jvm_is_refused(void) {
    glob_t jvms;
    CHECK(glob(BUILD_JAVA_HOME "/lib/server/libjvm.*", 0, NULL, &jvms) == 0);
    glob("/usr/lib/jvm/*/lib/server/libjvm.so", GLOB_APPEND, NULL, &jvms);
    for (size_t i = 0; i < 2 * jvms.gl_pathc; i++) {
        pid_t child = fork();
        if (child == 0) {
            be_a_host_with_a_jvm(jvms.gl_pathv[i / 2], i % 2 == 0 ? RTLD_LOCAL : RTLD_GLOBAL);
            _exit(0);
        }
        await_success(child);
    }
}

typedef struct printed {
    char out[4096], error[4096];
} printed;

/* Runs a host in a child process, and collects what it prints. */
static printed output_of(void (*host)(void)) {
    int out[2], error[2];
    CHECK(pipe(out) == 0 && pipe(error) == 0);
    pid_t child = fork();
    if (child == 0) {
        CHECK(dup2(out[1], STDOUT_FILENO) >= 0 && dup2(error[1], STDERR_FILENO) >= 0);
        host();
        exit(0);
    }
    close(out[1]), close(error[1]);
    int status;
    printed found = {"", ""};
    CHECK(waitpid(child, &status, 0) == child);
    CHECK(read(out[0], found.out, sizeof found.out - 1) >= 0);
    CHECK(read(error[0], found.error, sizeof found.error - 1) >= 0);
    fputs(found.error, stderr);
    CHECK(status == 0);
    return found;
}

static void detect_on_auto_and_then_on_vector(void) {
    check_decisions(create());
    pnmimo_options options = QPSK;
    options.backend = "vector";
    pnmimo_detector *detector;
    CHECK(pnmimo_create(&options, &detector) == PNMIMO_OK);
    check_decisions(detector);
}

static void java_prints_nothing_unasked_and_warns_on_standard_error(void) {
    printed quiet = output_of(detect_on_auto_and_then_on_vector);
    CHECK(*quiet.out == '\0' && *quiet.error == '\0');
    setenv("PNMIMO_JAVA_OPTS", "-XX:+UseParallelGC -Xmx64m -Xmn128m", 1);
    printed warned = output_of(detect_on_auto_and_then_on_vector);
    CHECK(*warned.out == '\0' && strstr(warned.error, "[warning]") != NULL);
}

static void detect_with_tiny_files_only(void) {
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, 100}) == 0);
    signal(SIGXFSZ, SIG_DFL);
    check_decisions(create());
}

static void a_library_that_cannot_be_unpacked_does_not_end_the_host(void) {
    CHECK(strstr(output_of(detect_with_tiny_files_only).error, "cannot be unpacked") != NULL);
}

static void a_missing_jar_is_named(void) {
    setenv("PNMIMO_JAR", "no-such.jar", 1);
    pnmimo_detector *detector;
    FAILS(pnmimo_create(&QPSK, &detector), PNMIMO_ERROR_JVM, "no-such.jar");
    FAILS(pnmimo_create(&QPSK, &detector), PNMIMO_ERROR_JVM, "no-such.jar");
}

static void a_bad_jvm_flag_is_an_error(void) {
    setenv("PNMIMO_JAVA_OPTS", "-XX:+NoSuchFlag", 1);
    pnmimo_detector *detector;
    FAILS(pnmimo_create(&QPSK, &detector), PNMIMO_ERROR_JVM, "PNMIMO_JAVA_OPTS");
}

static void a_full_heap_is_an_error(void) {
    setenv("PNMIMO_JAVA_OPTS", " -Xms16m  -Xmx32m", 1);
    pnmimo_detector *detector = create();
    pnmimo_batch batch = FOUR;
    batch.count = batch.vectors_per_channel = 10000000;
    batch.received = calloc(batch.count, 2 * sizeof(double));
    batch.snr_db = calloc(batch.count, sizeof(double));
    batch.snr_per_vector = 1;
    FAILS(pnmimo_detect(detector, &batch), PNMIMO_ERROR_MEMORY, "-Xmx");
    check_decisions(detector);
}

#define FACT(name) {#name, name}
static const struct {
    const char *name;
    void (*check)(void);
} FACTS[] = {
    FACT(threads_that_start_at_once_share_one_jvm),
    FACT(a_small_stack_is_enough),
    FACT(the_host_keeps_its_signals_limits_locale_and_stack),
    FACT(bad_arguments_give_a_code_and_a_message),
    FACT(structs_of_a_newer_header_work_while_new_fields_are_zero),
    FACT(structs_of_every_release_work_whatever_lies_behind_them),
    FACT(planes_of_integers_give_planes_of_scaled_llrs),
    FACT(each_stream_has_its_own_points_and_bits),
    FACT(a_frame_cut_within_steps_is_tracked_whole),
    FACT(a_slot_is_received_from_its_pilots),
    FACT(a_detector_in_use_is_busy),
    FACT(a_forked_child_is_refused_even_while_another_thread_detects),
    FACT(a_forked_child_exits_without_calling_java),
    FACT(a_host_that_runs_any_jvm_is_refused),
    FACT(java_prints_nothing_unasked_and_warns_on_standard_error),
    FACT(a_library_that_cannot_be_unpacked_does_not_end_the_host),
    FACT(a_missing_jar_is_named),
    FACT(a_bad_jvm_flag_is_an_error),
    FACT(a_full_heap_is_an_error),
};

int main(int argc, char **argv) {
    for (size_t i = 0; argc == 2 && i < sizeof FACTS / sizeof *FACTS; i++) {
        if (strcmp(argv[1], FACTS[i].name) == 0) {
            FACTS[i].check();
            return 0;
        }
    }
    fputs("usage: contract FACT\n", stderr);
    return 2;
}
