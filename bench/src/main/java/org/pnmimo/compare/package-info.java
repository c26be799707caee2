/** What bench/run runs: our detectors under JMH, the C and C++ peers, and the report of their ratios. */
@NullMarked
package org.pnmimo.compare;

import org.jspecify.annotations.NullMarked;
