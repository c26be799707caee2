/** Array files as people save them, and outputs that appear whole or not at all. Not part of the public API. */
@NullMarked
package org.pnmimo.io;

import org.jspecify.annotations.NullMarked;
