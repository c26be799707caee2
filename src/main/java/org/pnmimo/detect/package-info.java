/** The detectors. Start at {@link org.pnmimo.detect.Detector}. */
@NullMarked
package org.pnmimo.detect;

import org.jspecify.annotations.NullMarked;
