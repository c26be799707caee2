/** What the tracker and the slot receiver share, as both refit a model to their decisions. Not part of the public API. */
@NullMarked
package org.pnmimo.fit;

import org.jspecify.annotations.NullMarked;
