/*
 * pnmimo: MIMO detection under oscillator phase noise, for C and C++ on 64-bit Linux and macOS.
 *
 * The model is y = diag(exp(j theta_r)) H diag(exp(j theta_t)) x + z, with nt streams and nr receive antennas. Arrays
 * are row-major, and a complex number is its real part followed by its imaginary part.
 *
 * The first pnmimo_create starts a Java virtual machine inside the process, which stays until the process ends. Any
 * thread may call any function, but a detector serves one call at a time: create one for each thread.
 *
 * The options and the batch only ever grow at the end, by fields of eight bytes for which zero means "as before".
 * Zero the struct, and set its size:
 *
 *     pnmimo_options options = {.size = sizeof options, .streams = 4, .receive_antennas = 4, .qam = 64};
 */
#ifndef PNMIMO_H
#define PNMIMO_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PNMIMO_API __attribute__((visibility("default")))

/* What a call returns. After any but PNMIMO_OK, pnmimo_last_error names the cause. */
typedef enum pnmimo_result {
    PNMIMO_OK = 0,
    PNMIMO_ERROR_ARGUMENT = 1,    /* a bad option, shape or pointer */
    PNMIMO_ERROR_UNSUPPORTED = 2, /* the back end cannot run here, or a field is newer than the library */
    PNMIMO_ERROR_MEMORY = 3,
    PNMIMO_ERROR_INTERNAL = 4,
    PNMIMO_ERROR_JVM = 5, /* no Java 25 or no jar, Java did not start, the host has a JVM, or this is a forked child */
    PNMIMO_ERROR_BUSY = 6 /* another thread is using this detector */
} pnmimo_result;

/* What became of one vector. A bad vector affects no other, and is no error of the call. */
typedef enum pnmimo_status {
    PNMIMO_STATUS_OK = 0,
    PNMIMO_STATUS_BUDGET = 1, /* the search met its node budget: this is the best point found */
    PNMIMO_STATUS_INVALID = 2 /* not finite, or too large: symbols are -1, bits and LLRs 0, the score -infinity */
} pnmimo_status;

/* Whether a tracked step's phases, and so its decisions, can be relied on. */
typedef enum pnmimo_lock {
    PNMIMO_LOCK_CONFIRMED = 0,   /* pilots on every stream fit the phases, at this step or a later one */
    PNMIMO_LOCK_UNCONFIRMED = 1, /* the decisions fit, but a slip by a quarter turn would not show */
    PNMIMO_LOCK_LOST = 2         /* the vectors fit no phases, or the next pilots found a slip */
} pnmimo_lock;

/* The type of a sample's real and imaginary parts. Integers count as they stand, in the SNR too. */
typedef enum pnmimo_number { PNMIMO_DOUBLE = 1, PNMIMO_FLOAT = 2, PNMIMO_INT16 = 3 } pnmimo_number;

/* Flags for the deviations that pnmimo_fit can learn. */
typedef enum pnmimo_deviation {
    PNMIMO_TX_PHASE_NOISE = 1,
    PNMIMO_RX_PHASE_NOISE = 2,
    PNMIMO_TX_PHASE_WALK = 4,
    PNMIMO_RX_PHASE_WALK = 8
} pnmimo_deviation;

/* Zero or NULL selects the default. Names are spelt as on the command line. pnmimo_create copies what it needs. */
typedef struct pnmimo_options {
    size_t size;              /* sizeof(pnmimo_options) */
    int64_t streams;          /* nt, 1 to 64 */
    int64_t receive_antennas; /* nr, 1 to 256 */

    /* The constellation: exactly one of qam, psk, points and, further down, qams. */
    int64_t qam;          /* the order: 4, or 16 to 4096 */
    int64_t psk;          /* the order: 2 to 4096 */
    const double *points; /* complex (point_count); a point's index is its label */
    int64_t point_count;

    /* The phase noise: either standard deviations and oscillators, or Q. */
    double tx_phase_noise_degrees;
    double rx_phase_noise_degrees;
    const char *oscillators;             /* "independent" (default), "common-tx", "common-rx" or "common" */
    const double *phase_covariance_rad2; /* Q: real (nt + nr, nt + nr), transmit phases first */
    const double *noise_covariance;      /* S: complex (nr, nr); white noise by default */

    const char *detector;         /* "near-ml" (default), "fan", "siw", "aml", "naive-ml", "lmmse", ... */
    const char *backend;          /* "auto" (default), "native", "scalar", "vector" or "lapack" */
    const char *search;           /* "sphere" (default), "k-best" or "lll" */
    int64_t survivors;            /* the K of k-best */
    int64_t iterations;           /* whitening rounds of siw */
    int64_t max_nodes;            /* node budget of each search */
    const double *snr_ceiling_db; /* one number: treat any higher SNR as this one */

    int64_t soft;         /* not zero: compute max-log LLRs, and take priors */
    double llr_clip;      /* the largest magnitude of an LLR; 20 by default */
    const char *llr_sign; /* "positive-zero" (default) or "positive-one" */

    const char *labels; /* of qam: "3gpp" (default), or "matlab" for qammod's Gray code */

    /* For pnmimo_score, which needs the first of these. */
    const char *likelihood; /* "approximate", "laplace", "importance", "monte-carlo" or, for 1 x 1, "exact" */
    int64_t draws;          /* of the phases, for each vector */
    const int64_t *seed;    /* one number; 1 by default */

    const char *precision;         /* of the arithmetic: "double" (default), or "single" where the detector has it */
    int64_t window;                /* the W of fan, 1 to 16 */
    int64_t no_background_warm_up; /* not zero: where "native" cannot run, "auto" is scalar until pnmimo_warm_up */
    int64_t expected_vectors;      /* in all calls together, so that such an "auto" knows if a warm-up repays */

    /* For pnmimo_track and pnmimo_learn. The phase noise above is then the white part, on top of a walk. */
    int64_t tracking;             /* not zero: the phases drift. pnmimo_track needs it; pnmimo_fit learns the walks */
    double tx_phase_walk_degrees; /* the standard deviation of a step; oscillators applies */
    double rx_phase_walk_degrees;
    int64_t vectors_per_step;         /* consecutive vectors that share their phases, as subcarriers do; 1 by default */
    int64_t delay_steps;              /* the most steps to hold back, 16 to 65536 */
    const double *max_offset_degrees; /* one number: the largest frequency offset, for each step; 1 by default */
    int64_t known_deviations; /* pnmimo_deviation flags: what is not learnt though it is 0. No other value ever is */

    int64_t threads; /* how many share each batch of pnmimo_detect, the caller's included; the results stay the same */

    /* (nt): a square QAM for each stream. Bits, priors and LLRs are as wide as the widest's, and end in zeros. */
    const int64_t *qams;

    /* The oscillator of each stream (nt) or antenna (nr), by any numbers. Each overrides oscillators at its end. */
    const int64_t *tx_oscillators;
    const int64_t *rx_oscillators;

    /* More for tracking. */
    const int64_t *bins;          /* (vectors_per_step): signed subcarrier numbers, to follow a clock that is off */
    int64_t estimate_channel;     /* not zero: H comes from the pilots, and the batches' channels are NULL */
    double initial_channel_error; /* the variance of the error of an entry of H, at the start of a frame */
    double channel_drift;         /* its growth in a step. With either, the tracker refits H as it goes */

    /*
     * For pnmimo_receive, which needs square QAM. The detector is then "fan" and soft, and the oscillators "common", by
     * default. The spectra, or learn, take the place of the phase noise above.
     */
    int64_t slot_symbols; /* the most OFDM symbols and subcarriers that a slot will have */
    int64_t slot_subcarriers;
    double subcarrier_spacing_hz;
    double carrier_hz;               /* for the spectra of 3GPP */
    const char *tx_spectrum;         /* each transmit oscillator's: "3gpp-a", "3gpp-b", "3gpp-c" or "none"; or else: */
    const double *tx_spectrum_table; /* real (tx_spectrum_rows, 2): an offset in Hz, and the noise there in dBc/Hz */
    int64_t tx_spectrum_rows;
    const char *rx_spectrum; /* likewise */
    const double *rx_spectrum_table;
    int64_t rx_spectrum_rows;
    int64_t learn;  /* not zero: learn the spectra from each slot, and its SNR unless it has one */
    int64_t rounds; /* detections of a slot; 3 by default */
} pnmimo_options;

/* One call's buffers. They stay the caller's, and are not touched after the call. */
typedef struct pnmimo_batch {
    size_t size;                 /* sizeof(pnmimo_batch) */
    int64_t count;               /* N, the number of vectors */
    int64_t vectors_per_channel; /* how many consecutive vectors share an H; it divides N. Zero means 1 */
    int64_t single_precision;    /* not zero: channels and received hold float, not double */
    const void *channels;        /* H: complex (N / vectors_per_channel, nr, nt) */
    const void *received;        /* y: complex (N, nr) */
    const double *snr_db;        /* one number, or (N); may be NULL where S was given */
    int64_t snr_per_vector;      /* not zero: snr_db holds N numbers */
    const double *priors;        /* LLRs (N, nt, bits per symbol), or NULL; needs soft */

    /* The results. Any may be NULL, which saves the time to compute it. They may overlap no input but the priors. */
    int32_t *symbols; /* (N, nt): indices into pnmimo_constellation */
    uint8_t *bits;    /* (N, nt, bits per symbol): the bits of each index, most significant first */
    double *scores;   /* (N): the approximate log-likelihood of the decision */
    uint8_t *status;  /* (N): a pnmimo_status */
    double *llrs;     /* (N, nt, bits per symbol), priors included; needs soft */

    /* What else may differ from vector to vector. Each may be NULL, and has its own run, as vectors_per_channel. */
    const double *phase_covariances; /* Q, in place of the options': real (N / run, nt + nr, nt + nr), in rad^2 */
    int64_t vectors_per_phase_covariance;
    const double *noise_covariances; /* S, in place of the options': complex (N / run, nr, nr); snr_db rescales it */
    int64_t vectors_per_noise_covariance;
    double channel_error;         /* the variance of the estimation error of every entry of H; or else: */
    const double *channel_errors; /* that of each entry: real (N / run, nr, nt) */
    int64_t vectors_per_channel_errors;

    /* For pnmimo_score, which writes scores and status too. */
    const double *sent;      /* x: complex (N, nt) */
    int64_t first_vector;    /* the batch's place in a longer sequence; a vector's draws depend on its place alone */
    double *standard_errors; /* (N), or NULL: 0 for a method that draws nothing */
    uint8_t *few_draws;      /* (N), or NULL: 1 where so few draws count that neither number can be trusted */

    /* Other types and layouts, all used in place. */
    int64_t channel_number;    /* a pnmimo_number, in place of what single_precision says */
    int64_t received_number;   /* likewise */
    const float *priors_float; /* in place of priors */
    float *llrs_float;         /* in place of llrs */
    int8_t *llrs_int8;         /* in place of llrs: the integer nearest to llr_scale times the LLR, within +-127 */
    double llr_scale;          /* 1e-6 to 1e6; zero means 1. With the default clip, 6 gives the +-120 of OCUDU */
    int64_t planar_inputs;     /* not zero: H is real (nr, nt, 2, N / run), y (nr, 2, N), the priors (nt, bits, N) */
    int64_t planar_results;    /* not zero: symbols are (nt, N), and bits and LLRs (nt, bits per symbol, N) */

    /* For pnmimo_track, pnmimo_learn and pnmimo_receive, which take no priors, and no Q or S for each vector. */
    const double *pilots; /* complex (N, nt): the known symbols, and 0 elsewhere; or NULL */
    int64_t ends_frame;   /* not zero: the frame ends with this batch, and the next starts afresh */

    /* For pnmimo_track, whose results lag behind. It writes those of the vectors that it has finished, from index 0. */
    int64_t room;       /* the N of the results: at least count plus the vectors held back. Zero means count */
    int64_t *finished;  /* one number: how many vectors were written. Whole steps, but for the end of a frame */
    double *phases_rad; /* (room / vectors_per_step rounded up, nt + nr), or NULL: unwrapped, transmit phases first */
    uint8_t *locks;     /* (room / vectors_per_step rounded up), or NULL: a pnmimo_lock */
    double *noise_ratios; /* as locks, or NULL: the noise that a step shows over the stated one, at least 1 */

    /* More about the pilots. */
    const float *pilots_float; /* in place of pilots */
    const uint8_t *pilot_mask; /* (N, nt), or NULL: not zero where a symbol is known though its pilot is 0 */

    double *refined_channels; /* or NULL: H as refitted. From pnmimo_track, complex (room, nr, nt), phases included */

    /* For pnmimo_receive. Its two figures are NaN for a slot that has lost its reference symbols. */
    int64_t subcarriers; /* of this slot. Its N vectors are (symbols, subcarriers) */
    const int64_t *bins; /* (subcarriers), or NULL for consecutive ones: each subcarrier's signed number */
    double *slot_snr_db; /* one number, or NULL: as learnt, or as given unless the pilots show more noise */
    double *leak_db;     /* one number, or NULL: the share of the power that leaks to other subcarriers */
} pnmimo_batch;

/* A value with its 95% interval, which takes the decisions for right. */
typedef struct pnmimo_estimate {
    double value;
    double low;
    double high;
} pnmimo_estimate;

/* The link that fits a capture. What was given, and so not learnt, is NULL. */
typedef struct pnmimo_link_fit {
    const pnmimo_estimate *snr_db;
    const pnmimo_estimate *tx_phase_noise_degrees;
    const pnmimo_estimate *rx_phase_noise_degrees;
    const pnmimo_estimate *tx_phase_walk_degrees;
    const pnmimo_estimate *rx_phase_walk_degrees;
    const double *noise_covariance; /* S: complex (nr, nr); NULL too unless the noise proved coloured */
    const char *caveats;            /* what the capture cannot tell, a line each, in UTF-8; never NULL */

    /* For the options of the same names, whether learnt or given. */
    const char *oscillators;
    double initial_channel_error;
    double channel_drift;
} pnmimo_link_fit;

typedef struct pnmimo_detector pnmimo_detector;

/* Builds a detector. On failure, *detector is NULL. */
PNMIMO_API pnmimo_result pnmimo_create(const pnmimo_options *options, pnmimo_detector **detector);

/* Runs made-up traffic until Java has compiled this detector. Only where "native" cannot run does it gain much. */
PNMIMO_API pnmimo_result pnmimo_warm_up(pnmimo_detector *detector);

/* Detects one vector or a batch. */
PNMIMO_API pnmimo_result pnmimo_detect(pnmimo_detector *detector, const pnmimo_batch *batch);

/* Gives the log-likelihood of each vector's sent points. It takes no priors, and writes no symbols, bits or LLRs. */
PNMIMO_API pnmimo_result pnmimo_score(pnmimo_detector *detector, const pnmimo_batch *batch);

/*
 * Takes the next vectors of a frame whose phases drift. Without pilots, H must hold the phases at its start. The
 * results do not depend on where the frame is cut into batches. After PNMIMO_ERROR_ARGUMENT, the tracker is as it was.
 */
PNMIMO_API pnmimo_result pnmimo_track(pnmimo_detector *detector, const pnmimo_batch *batch);

/* The most vectors that pnmimo_track holds back. Zero without tracking, and for a NULL detector. */
PNMIMO_API int64_t pnmimo_delay_vectors(const pnmimo_detector *detector);

/* Shows pnmimo_fit the next vectors of a frame, and writes nothing. Without snr_db or S, the noise is learnt too. */
PNMIMO_API pnmimo_result pnmimo_learn(pnmimo_detector *detector, const pnmimo_batch *batch);

/*
 * Fits a link to all that pnmimo_learn has taken, which takes seconds. Unless oscillators is set, it also finds out
 * which are shared. The detector stays as it is: create one from the fit. *fit lives until this detector's next
 * pnmimo_fit or pnmimo_destroy. On failure, it is NULL.
 */
PNMIMO_API pnmimo_result pnmimo_fit(pnmimo_detector *detector, const pnmimo_link_fit **fit);

/*
 * Receives one OFDM slot, whose oscillators act on the samples. It needs count, subcarriers, received, pilots or
 * pilots_float, and one snr_db unless it learns. channels may be NULL, and is else a first estimate of H. It and
 * refined_channels are complex (subcarriers, nr, nt). The results are a detector's, with LLRs of 0 at the pilots.
 */
PNMIMO_API pnmimo_result pnmimo_receive(pnmimo_detector *detector, const pnmimo_batch *batch);

/* An oscillator's phase noise in the last slot, given or learnt: the mean of both ends, through a symbol's window. */
PNMIMO_API pnmimo_result pnmimo_spectrum(pnmimo_detector *detector, double offset_hz, double *dbc_per_hz);

/* The 2^bits complex points, by symbol index. They live as long as the detector. NULL for a NULL detector. */
PNMIMO_API const double *pnmimo_constellation(const pnmimo_detector *detector);

/* The same for one stream. With qams, a symbol is an index into these. NULL too where there is no such stream. */
PNMIMO_API const double *pnmimo_stream_constellation(const pnmimo_detector *detector, int64_t stream);

/* The number of bits in a symbol; with qams, in the widest. Zero for a NULL detector. */
PNMIMO_API int pnmimo_bits_per_symbol(const pnmimo_detector *detector);

/* Frees a detector that no thread is using. NULL is ignored. */
PNMIMO_API void pnmimo_destroy(pnmimo_detector *detector);

/* Why this thread's last failed call failed, in UTF-8. Never NULL; valid until the thread's next call. */
PNMIMO_API const char *pnmimo_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
