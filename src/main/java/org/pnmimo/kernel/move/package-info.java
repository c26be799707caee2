/** Moves numbers between buffers and lanes, and from lane to lane. Internal. */
@NullMarked
package org.pnmimo.kernel.move;

import org.jspecify.annotations.NullMarked;
