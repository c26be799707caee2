/** Receives an OFDM slot from its pilots alone, where oscillators leak each subcarrier into the others. */
@NullMarked
package org.pnmimo.ofdm;

import org.jspecify.annotations.NullMarked;
