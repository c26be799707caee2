/** The kernels, each written once for one problem. The build makes their twins. Internal. */
@NullMarked
package org.pnmimo.kernel.template;

import org.jspecify.annotations.NullMarked;
