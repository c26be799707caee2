/** The figures of the paper, computed anew. Not part of the public API. */
@NullMarked
package org.pnmimo.plot.paper;

import org.jspecify.annotations.NullMarked;
