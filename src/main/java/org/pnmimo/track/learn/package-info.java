/** Learns a link from an excerpt of a capture. Start at {@code LearningRounds}. Not part of the public API. */
@NullMarked
package org.pnmimo.track.learn;

import org.jspecify.annotations.NullMarked;
