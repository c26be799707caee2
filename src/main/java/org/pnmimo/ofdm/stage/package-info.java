/** The steps of the slot receiver. Not part of the public API. */
@NullMarked
package org.pnmimo.ofdm.stage;

import org.jspecify.annotations.NullMarked;
