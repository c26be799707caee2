/** The workspaces that kernels share. Internal. */
@NullMarked
package org.pnmimo.kernel.state;

import org.jspecify.annotations.NullMarked;
