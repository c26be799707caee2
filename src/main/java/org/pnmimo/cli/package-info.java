/** The command line. Internal: its flags are the interface, not its classes. */
@NullMarked
package org.pnmimo.cli;

import org.jspecify.annotations.NullMarked;
