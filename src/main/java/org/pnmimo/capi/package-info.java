/** The Java half of {@code libpnmimo}. Internal: {@code native/include/pnmimo.h} is the interface. */
@NullMarked
package org.pnmimo.capi;

import org.jspecify.annotations.NullMarked;
