/** Times detectors, for the bench command and for bench/run. Not part of the public API. */
@NullMarked
package org.pnmimo.bench;

import org.jspecify.annotations.NullMarked;
