/** Monte Carlo simulation of links: channels, phase noise, campaigns and their statistics. */
@NullMarked
package org.pnmimo.sim;

import org.jspecify.annotations.NullMarked;
