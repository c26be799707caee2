/** The likelihood of a given symbol vector. Start at {@link org.pnmimo.likelihood.Likelihood}. */
@NullMarked
package org.pnmimo.likelihood;

import org.jspecify.annotations.NullMarked;
