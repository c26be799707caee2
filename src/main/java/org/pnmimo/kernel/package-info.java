/** The arithmetic, and the only package that knows of SIMD or native code. Internal: kernels trust their callers. */
@NullMarked
package org.pnmimo.kernel;

import org.jspecify.annotations.NullMarked;
