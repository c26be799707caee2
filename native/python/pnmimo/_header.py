"""The constants and structs of pnmimo.h. Do not edit this: change the header, and run

    mvn test -Dtest=BindingsTest -Dpnmimo.bindings.update
"""

from ctypes import Structure, c_char_p, c_double, c_int64, c_size_t, c_void_p

OK = 0
ERROR_ARGUMENT = 1
ERROR_UNSUPPORTED = 2
ERROR_MEMORY = 3
ERROR_INTERNAL = 4
ERROR_JVM = 5
ERROR_BUSY = 6
STATUS_OK = 0
STATUS_BUDGET = 1
STATUS_INVALID = 2
LOCK_CONFIRMED = 0
LOCK_UNCONFIRMED = 1
LOCK_LOST = 2
DOUBLE = 1
FLOAT = 2
INT16 = 3
TX_PHASE_NOISE = 1
RX_PHASE_NOISE = 2
TX_PHASE_WALK = 4
RX_PHASE_WALK = 8


class Options(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("streams", c_int64),
        ("receive_antennas", c_int64),
        ("qam", c_int64),
        ("psk", c_int64),
        ("points", c_void_p),
        ("point_count", c_int64),
        ("tx_phase_noise_degrees", c_double),
        ("rx_phase_noise_degrees", c_double),
        ("oscillators", c_char_p),
        ("phase_covariance_rad2", c_void_p),
        ("noise_covariance", c_void_p),
        ("detector", c_char_p),
        ("backend", c_char_p),
        ("search", c_char_p),
        ("survivors", c_int64),
        ("iterations", c_int64),
        ("max_nodes", c_int64),
        ("snr_ceiling_db", c_void_p),
        ("soft", c_int64),
        ("llr_clip", c_double),
        ("llr_sign", c_char_p),
        ("labels", c_char_p),
        ("likelihood", c_char_p),
        ("draws", c_int64),
        ("seed", c_void_p),
        ("precision", c_char_p),
        ("window", c_int64),
        ("no_background_warm_up", c_int64),
        ("expected_vectors", c_int64),
        ("tracking", c_int64),
        ("tx_phase_walk_degrees", c_double),
        ("rx_phase_walk_degrees", c_double),
        ("vectors_per_step", c_int64),
        ("delay_steps", c_int64),
        ("max_offset_degrees", c_void_p),
        ("known_deviations", c_int64),
        ("threads", c_int64),
        ("qams", c_void_p),
        ("tx_oscillators", c_void_p),
        ("rx_oscillators", c_void_p),
        ("bins", c_void_p),
        ("estimate_channel", c_int64),
        ("initial_channel_error", c_double),
        ("channel_drift", c_double),
        ("slot_symbols", c_int64),
        ("slot_subcarriers", c_int64),
        ("subcarrier_spacing_hz", c_double),
        ("carrier_hz", c_double),
        ("tx_spectrum", c_char_p),
        ("tx_spectrum_table", c_void_p),
        ("tx_spectrum_rows", c_int64),
        ("rx_spectrum", c_char_p),
        ("rx_spectrum_table", c_void_p),
        ("rx_spectrum_rows", c_int64),
        ("learn", c_int64),
        ("rounds", c_int64),
    ]


class Batch(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("count", c_int64),
        ("vectors_per_channel", c_int64),
        ("single_precision", c_int64),
        ("channels", c_void_p),
        ("received", c_void_p),
        ("snr_db", c_void_p),
        ("snr_per_vector", c_int64),
        ("priors", c_void_p),
        ("symbols", c_void_p),
        ("bits", c_void_p),
        ("scores", c_void_p),
        ("status", c_void_p),
        ("llrs", c_void_p),
        ("phase_covariances", c_void_p),
        ("vectors_per_phase_covariance", c_int64),
        ("noise_covariances", c_void_p),
        ("vectors_per_noise_covariance", c_int64),
        ("channel_error", c_double),
        ("channel_errors", c_void_p),
        ("vectors_per_channel_errors", c_int64),
        ("sent", c_void_p),
        ("first_vector", c_int64),
        ("standard_errors", c_void_p),
        ("few_draws", c_void_p),
        ("channel_number", c_int64),
        ("received_number", c_int64),
        ("priors_float", c_void_p),
        ("llrs_float", c_void_p),
        ("llrs_int8", c_void_p),
        ("llr_scale", c_double),
        ("planar_inputs", c_int64),
        ("planar_results", c_int64),
        ("pilots", c_void_p),
        ("ends_frame", c_int64),
        ("room", c_int64),
        ("finished", c_void_p),
        ("phases_rad", c_void_p),
        ("locks", c_void_p),
        ("noise_ratios", c_void_p),
        ("pilots_float", c_void_p),
        ("pilot_mask", c_void_p),
        ("refined_channels", c_void_p),
        ("subcarriers", c_int64),
        ("bins", c_void_p),
        ("slot_snr_db", c_void_p),
        ("leak_db", c_void_p),
    ]


class Estimate(Structure):
    _fields_ = [
        ("value", c_double),
        ("low", c_double),
        ("high", c_double),
    ]


class LinkFit(Structure):
    _fields_ = [
        ("snr_db", c_void_p),
        ("tx_phase_noise_degrees", c_void_p),
        ("rx_phase_noise_degrees", c_void_p),
        ("tx_phase_walk_degrees", c_void_p),
        ("rx_phase_walk_degrees", c_void_p),
        ("noise_covariance", c_void_p),
        ("caveats", c_char_p),
        ("oscillators", c_char_p),
        ("initial_channel_error", c_double),
        ("channel_drift", c_double),
    ]
