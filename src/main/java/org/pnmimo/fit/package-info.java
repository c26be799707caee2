/** Small parts for refitting a model to pilots and decisions. Not part of the public API. */
@NullMarked
package org.pnmimo.fit;

import org.jspecify.annotations.NullMarked;
