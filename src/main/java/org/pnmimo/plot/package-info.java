/** Charts as PNG or SVG, drawn without a display. Not part of the public API. */
@NullMarked
package org.pnmimo.plot;

import org.jspecify.annotations.NullMarked;
