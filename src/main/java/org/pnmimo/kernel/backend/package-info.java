/** What each back end needs of the JVM and of the machine. Internal. */
@NullMarked
package org.pnmimo.kernel.backend;

import org.jspecify.annotations.NullMarked;
