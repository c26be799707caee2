/** The templates and workspaces of the slot receiver, which has an OFDM symbol in each lane. Internal. */
@NullMarked
package org.pnmimo.kernel.slot;

import org.jspecify.annotations.NullMarked;
