/**
 * The tracker's loop of predicting, detecting and refitting. Start at {@code Loop}. Not part of the public API.
 */
@NullMarked
package org.pnmimo.track.loop;

import org.jspecify.annotations.NullMarked;
