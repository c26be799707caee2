package org.pnmimo.capi;

/**
 * The constants of libpnmimo's headers, and the fields of their structs. Do not edit it: change the header, and run
 * {@code mvn test -Dtest=BindingsTest -Dpnmimo.bindings.update}.
 */
final class Header {
    static final int OK = 0;
    static final int ERROR_ARGUMENT = 1;
    static final int ERROR_UNSUPPORTED = 2;
    static final int ERROR_MEMORY = 3;
    static final int ERROR_INTERNAL = 4;
    static final int ERROR_JVM = 5;
    static final int ERROR_BUSY = 6;
    static final int STATUS_OK = 0;
    static final int STATUS_BUDGET = 1;
    static final int STATUS_INVALID = 2;
    static final int LOCK_CONFIRMED = 0;
    static final int LOCK_UNCONFIRMED = 1;
    static final int LOCK_LOST = 2;
    static final int DOUBLE = 1;
    static final int FLOAT = 2;
    static final int INT16 = 3;
    static final int TX_PHASE_NOISE = 1;
    static final int RX_PHASE_NOISE = 2;
    static final int TX_PHASE_WALK = 4;
    static final int RX_PHASE_WALK = 8;
    static final int CREATE = 0;
    static final int WARM_UP = 1;
    static final int DETECT = 2;
    static final int SCORE = 3;
    static final int TRACK = 4;
    static final int LEARN = 5;
    static final int FIT = 6;
    static final int DESTROY = 7;
    static final int RECEIVE = 8;
    static final int SPECTRUM = 9;
    static final int MESSAGE_BYTES = 1024;

    private Header() {}

    enum Options {
        SIZE,
        STREAMS,
        RECEIVE_ANTENNAS,
        QAM,
        PSK,
        POINTS,
        POINT_COUNT,
        TX_PHASE_NOISE_DEGREES,
        RX_PHASE_NOISE_DEGREES,
        OSCILLATORS,
        PHASE_COVARIANCE_RAD2,
        NOISE_COVARIANCE,
        DETECTOR,
        BACKEND,
        SEARCH,
        SURVIVORS,
        ITERATIONS,
        MAX_NODES,
        SNR_CEILING_DB,
        SOFT,
        LLR_CLIP,
        LLR_SIGN,
        LABELS,
        LIKELIHOOD,
        DRAWS,
        SEED,
        PRECISION,
        WINDOW,
        NO_BACKGROUND_WARM_UP,
        EXPECTED_VECTORS,
        TRACKING,
        TX_PHASE_WALK_DEGREES,
        RX_PHASE_WALK_DEGREES,
        VECTORS_PER_STEP,
        DELAY_STEPS,
        MAX_OFFSET_DEGREES,
        KNOWN_DEVIATIONS,
        THREADS,
        QAMS,
        TX_OSCILLATORS,
        RX_OSCILLATORS,
        BINS,
        ESTIMATE_CHANNEL,
        INITIAL_CHANNEL_ERROR,
        CHANNEL_DRIFT,
        SLOT_SYMBOLS,
        SLOT_SUBCARRIERS,
        SUBCARRIER_SPACING_HZ,
        CARRIER_HZ,
        TX_SPECTRUM,
        TX_SPECTRUM_TABLE,
        TX_SPECTRUM_ROWS,
        RX_SPECTRUM,
        RX_SPECTRUM_TABLE,
        RX_SPECTRUM_ROWS,
        LEARN,
        ROUNDS
    }

    enum Batch {
        SIZE,
        COUNT,
        VECTORS_PER_CHANNEL,
        SINGLE_PRECISION,
        CHANNELS,
        RECEIVED,
        SNR_DB,
        SNR_PER_VECTOR,
        PRIORS,
        SYMBOLS,
        BITS,
        SCORES,
        STATUS,
        LLRS,
        PHASE_COVARIANCES,
        VECTORS_PER_PHASE_COVARIANCE,
        NOISE_COVARIANCES,
        VECTORS_PER_NOISE_COVARIANCE,
        CHANNEL_ERROR,
        CHANNEL_ERRORS,
        VECTORS_PER_CHANNEL_ERRORS,
        SENT,
        FIRST_VECTOR,
        STANDARD_ERRORS,
        FEW_DRAWS,
        CHANNEL_NUMBER,
        RECEIVED_NUMBER,
        PRIORS_FLOAT,
        LLRS_FLOAT,
        LLRS_INT8,
        LLR_SCALE,
        PLANAR_INPUTS,
        PLANAR_RESULTS,
        PILOTS,
        ENDS_FRAME,
        ROOM,
        FINISHED,
        PHASES_RAD,
        LOCKS,
        NOISE_RATIOS,
        PILOTS_FLOAT,
        PILOT_MASK,
        REFINED_CHANNELS,
        SUBCARRIERS,
        BINS,
        SLOT_SNR_DB,
        LEAK_DB
    }

    enum Estimate {
        VALUE,
        LOW,
        HIGH
    }

    enum LinkFit {
        SNR_DB,
        TX_PHASE_NOISE_DEGREES,
        RX_PHASE_NOISE_DEGREES,
        TX_PHASE_WALK_DEGREES,
        RX_PHASE_WALK_DEGREES,
        NOISE_COVARIANCE,
        CAVEATS,
        OSCILLATORS,
        INITIAL_CHANNEL_ERROR,
        CHANNEL_DRIFT
    }

    enum JavaDetector {
        SLOT,
        STREAMS,
        BITS_PER_SYMBOL,
        POINTS,
        POINTS_BY_STREAM,
        DELAY_VECTORS
    }
}
