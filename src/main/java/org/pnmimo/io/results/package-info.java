/** Tables of results as text, CSV and JSON, and the checkpoints of campaigns. Not part of the public API. */
@NullMarked
package org.pnmimo.io.results;

import org.jspecify.annotations.NullMarked;
