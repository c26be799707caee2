/** The flags of {@code --ofdm}, and {@code detect}'s pass over a capture of slots. */
@NullMarked
package org.pnmimo.cli.ofdm;

import org.jspecify.annotations.NullMarked;
