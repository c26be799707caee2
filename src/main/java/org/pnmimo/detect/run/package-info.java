/** Takes a batch through an algorithm, on a back end and on one thread or several. Internal. */
@NullMarked
package org.pnmimo.detect.run;

import org.jspecify.annotations.NullMarked;
