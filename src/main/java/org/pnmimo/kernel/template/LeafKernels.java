package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.fromBits;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.sqrt;
import static org.pnmimo.kernel.Lane.toBits;

import org.pnmimo.kernel.Lane;
import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.BitState;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.state.TreeLevel;
import org.pnmimo.kernel.state.TreeState;

/**
 * What a search over streams keeps of its leaves: a shortlist, or the minima of the bits.
 *
 * <p>A shortlist has a row for each place, with the symbols and then the cost, cheapest first.
 */
@Lanewise(single = true)
public class LeafKernels {
    LeafKernels() {}

    /** A code's word, in the low bits. */
    static long wordOf(double code, long grayMask) {
        long bits = toBits(code + Lane.ROUNDER);
        return bits ^ ((bits >>> 1) & grayMask);
    }

    /** 1 if a bit of the word is 0, and −1 if it is 1. */
    static double signOf(long word, int place) {
        return fromBits(((word >>> place) << Lane.SIGN_PLACE) | ElementaryKernels.ONE_BITS);
    }

    /**
     * Puts the leaf on the path into a shortlist of which {@code places} are in use, unless an earlier pass has. Returns
     * how many are now.
     */
    public int insert(TreeState state, Matrix list, int places, Matrix carried) {
        Matrix search = state.search;
        Matrix leaf = state.levels[0].node;
        int length = 2 * state.streams;
        for (int position = 0; position < state.streams; position++) {
            Matrix node = state.levels[position].node;
            carried.set(2 * position, node.get(TreeLevel.RE));
            carried.set(2 * position + 1, node.get(TreeLevel.IM));
        }
        double cost = leaf.get(TreeLevel.COST);
        double least = min(cost, search.get(TreeState.LEAST));
        double ceiling = least + search.get(TreeState.MARGIN);
        for (int place = 0; place < places; place++) {
            double held = list.get(place, length);
            if (any(cost < INFINITY && cost == held)) {
                double distance = 0;
                for (int i = 0; i < length; i++) {
                    distance += abs(carried.get(i) - list.get(place, i));
                }
                cost = distance == 0 && cost == held ? INFINITY : cost;
            }
            boolean swaps = cost < held;
            if (any(swaps)) {
                for (int i = 0; i < length; i++) {
                    double entry = list.get(place, i);
                    double moving = carried.get(i);
                    list.set(place, i, swaps ? moving : entry);
                    carried.set(i, swaps ? entry : moving);
                }
                list.set(place, length, swaps ? cost : held);
                cost = swaps ? held : cost;
            }
        }
        int used = places;
        boolean matters = cost < INFINITY && !(cost > ceiling);
        if (places < list.rows && any(matters)) {
            for (int i = 0; i < length; i++) {
                list.set(places, i, carried.get(i));
            }
            list.set(places, length, matters ? cost : INFINITY);
            used++;
        }
        if (used == list.rows) {
            ceiling = min(list.get(used - 1, length), ceiling);
        }
        search.set(TreeState.LEAST, least);
        search.set(TreeState.CEILING, ceiling);
        search.set(TreeState.BOUND, min(ceiling, search.get(TreeState.BOUND)));
        return used;
    }

    /** Writes the entry with the highest score in each lane that has one above −∞. The first place wins a tie. */
    public void writeBest(Matrix list, int places, Matrix scores, Matrix out) {
        double best = -INFINITY;
        for (int place = 0; place < places; place++) {
            double score = scores.get(place);
            boolean better = score > best;
            best = better ? score : best;
            for (int i = 0; i < out.columns; i++) {
                out.set(i, better ? list.get(place, i) : out.get(i));
            }
        }
    }

    /** Writes the first entry in each lane that has one. */
    public void writeCheapest(Matrix list, Matrix out) {
        boolean held = list.get(0, out.columns) < INFINITY;
        for (int i = 0; i < out.columns; i++) {
            out.set(i, held ? list.get(0, i) : out.get(i));
        }
    }

    /**
     * Counts the entries within the margin of the first, in the lanes that have several, and whose two variances sum
     * to at least {@code from} and less than {@code to}. The other lanes get 0. Tells whether any does not.
     */
    public boolean countContested(
            Matrix list, int places, Matrix margin, Matrix variances, double from, double to, Matrix counts) {
        int length = list.columns - 1;
        double ceiling = list.get(0, length) + margin.get(0);
        double count = 0;
        for (int place = 0; place < places; place++) {
            double cost = list.get(place, length);
            count = cost < INFINITY && !(cost > ceiling) ? count + 1 : count;
        }
        double variance = variances.get(0) + variances.get(1);
        boolean contested = count > 1 && variance >= from && variance < to;
        counts.set(0, contested ? count : 0);
        return any(contested);
    }

    /** A margin that grows from {@code least} to {@code widest} with the root of what the inflation adds to the noise. */
    public void widenMargin(Matrix noise, Matrix inflated, double least, double widest, Matrix margin) {
        margin.set(0, least + sqrt(1 - noise.get(0) / inflated.get(0)) * (widest - least));
    }

    /** Forgets all minima, and notes the origin's codes. */
    public void clearMinima(TreeState state, BitState bits) {
        CodeBook book = state.book;
        double[] points = book.points;
        Matrix found = state.levels[state.streams].found;
        found.set(0, INFINITY);
        for (int position = 0; position < state.streams; position++) {
            Matrix node = state.levels[position].node;
            Matrix minima = bits.minima[position];
            double re = node.get(TreeLevel.ORIGIN_RE);
            double im = node.get(TreeLevel.ORIGIN_IM);
            double code = fma(re + book.edge, book.side, im + book.edge);
            for (int i = 0; book.side == 0 && i < points.length / 2; i++) {
                code = re == points[2 * i] && im == points[2 * i + 1] ? i : code;
            }
            minima.set(BitState.ORIGIN_CODE, code);
            for (int i = BitState.DEAREST_KIN; i < minima.columns; i++) {
                minima.set(i, INFINITY);
            }
        }
    }

    /** Adds to the children of a level what their bits cost under the prior LLRs. The likelier value costs nothing. */
    public void addPriors(TreeState state, TreeLevel level, Matrix priors) {
        CodeBook book = state.book;
        Matrix costs = level.childCosts;
        Matrix codes = level.childCodes;
        for (int i = 0; i != level.children; i++) {
            long word = wordOf(codes.get(i), book.grayMask) ^ book.inverted;
            double sum = 0;
            for (int bit = 0; bit < book.bits; bit++) {
                // The prior, with its sign changed where the bit is 0.
                double against = -signOf(word, book.places[bit]) * priors.get(level.index, bit);
                sum += max(against, 0);
            }
            costs.set(i, fma(2, sum, costs.get(i)));
        }
    }

    /** Lowers the first position's minima by all the leaves just scored. */
    public void lowerByLeaves(TreeState state, BitState bits) {
        TreeLevel level = state.levels[0];
        lower(state, bits, 0, level.childCosts, level.childLogs, level.childCodes, level.children);
    }

    /** Lowers a position's minima by the cheapest leaf under its symbol, on leaving that. */
    public void lowerBySubtree(TreeState state, BitState bits, TreeLevel level) {
        lower(state, bits, level.index, level.found, bits.zero, level.code, 1);
    }

    /** Writes the leaf on the path in the lanes where it is the cheapest so far. */
    public void keepIfCheapest(TreeState state, Matrix out) {
        Matrix search = state.search;
        Matrix leaf = state.levels[0].node;
        double cost = leaf.get(TreeLevel.COST);
        boolean better = cost < INFINITY && !(cost > search.get(TreeState.LEAST));
        for (int position = 0; position < state.streams; position++) {
            Matrix node = state.levels[position].node;
            out.set(2 * position, better ? node.get(TreeLevel.RE) : out.get(2 * position));
            out.set(2 * position + 1, better ? node.get(TreeLevel.IM) : out.get(2 * position + 1));
        }
    }

    /** Lowers a position's minima by some symbols, and hands the least of their costs to the level above. */
    public void lower(
            TreeState state, BitState bits, int position, Matrix costs, Matrix logs, Matrix codes, int count) {
        Matrix search = state.search;
        Matrix minima = bits.minima[position];
        Matrix found = state.levels[position + 1].found;
        long grayMask = state.book.grayMask;
        int end = minima.columns;
        double cheapest = found.get(0);
        for (int i = 0; i != count; i++) {
            double cost = costs.get(i) + logs.get(i);
            cheapest = min(cost, cheapest);
            long flips = wordOf(codes.get(i), grayMask) ^ wordOf(minima.get(BitState.ORIGIN_CODE), grayMask);
            for (int at = BitState.FIRST_BIT; at != end; at += 2) {
                double rival = minima.get(at);
                boolean flipped = signOf(flips, at / 2 - 1) < 0;
                minima.set(at, flipped && cost < rival ? cost : rival);
            }
            // Few leaves are as cheap as the origin, which is kin to every bit.
            if (any(cost < minima.get(BitState.DEAREST_KIN))) {
                double dearest = 0;
                for (int at = BitState.FIRST_BIT; at != end; at += 2) {
                    double kin = minima.get(at + 1);
                    boolean same = signOf(flips, at / 2 - 1) > 0;
                    kin = same && cost < kin ? cost : kin;
                    minima.set(at + 1, kin);
                    dearest = max(kin, dearest);
                }
                minima.set(BitState.DEAREST_KIN, dearest);
            }
        }
        found.set(0, cheapest);
        if (position == 0) {
            double least = min(cheapest, search.get(TreeState.LEAST));
            double ceiling = least + search.get(TreeState.MARGIN);
            search.set(TreeState.LEAST, least);
            search.set(TreeState.CEILING, ceiling);
            search.set(TreeState.BOUND, min(ceiling, search.get(TreeState.BOUND)));
        }
    }

    /**
     * Bounds the long searches by the dearest minimum that a leaf could still lower, if its path from {@code index} up is
     * the present one. Tells whether any lane's path is within its bound. Each bit that a lane reads adds
     * {@code nodesPerBit} to its count.
     */
    public boolean steer(TreeState state, BitState bits, int index, double nodesPerBit) {
        Matrix search = state.search;
        Matrix path = state.levels[index].node;
        double cost = path.get(TreeLevel.COST);
        double limit = search.get(TreeState.LIMIT);
        double widest = min(limit + search.get(TreeState.MARGIN), search.get(TreeState.CEILING));
        widest = limit > -INFINITY && cost < INFINITY ? widest : -INFINITY;
        double bound = search.get(TreeState.LONG) > 0 ? 0 : INFINITY;
        double pending = INFINITY;
        double read = 0;
        for (int position = 0; position < state.streams && any(bound < widest); position++) {
            Matrix minima = bits.minima[position];
            read = bound < widest ? read + state.book.bits : read;
            double dearest = 0;
            if (position < index) {
                dearest = minima.get(BitState.DEAREST_KIN);
                for (int at = BitState.FIRST_BIT; at != minima.columns; at += 2) {
                    dearest = max(minima.get(at), dearest);
                }
            } else {
                Matrix code = state.levels[position].code;
                Matrix found = state.levels[position].found;
                long grayMask = state.book.grayMask;
                long flips = wordOf(code.get(0), grayMask) ^ wordOf(minima.get(BitState.ORIGIN_CODE), grayMask);
                for (int at = BitState.FIRST_BIT; at != minima.columns; at += 2) {
                    boolean flipped = signOf(flips, 0) < 0;
                    // Held unchanged across this loop, the word was boxed at 128 bits.
                    flips = flips >>> 1;
                    double minimum = flipped ? minima.get(at) : minima.get(at + 1);
                    dearest = max(minimum, dearest);
                }
                pending = min(found.get(0), pending);
                dearest = min(pending, dearest);
            }
            bound = max(dearest, bound);
        }
        bound = min(bound, widest);
        search.set(TreeState.BOUND, bound);
        search.set(TreeState.NODES, fma(read, nodesPerBit, search.get(TreeState.NODES)));
        return any(cost < bound);
    }

    /** Writes ln P(0)/P(1) of each position's bits, within half the margin, or 0 if no leaf was found. */
    public void writeLlrs(BitState bits, Matrix margins, Matrix llrs) {
        CodeBook book = bits.book;
        double margin = margins.get(0);
        for (int position = 0; position < llrs.rows; position++) {
            Matrix minima = bits.minima[position];
            long word = wordOf(minima.get(BitState.ORIGIN_CODE), book.grayMask) ^ book.inverted;
            for (int bit = 0; bit < book.bits; bit++) {
                double rival = minima.get(BitState.FIRST_BIT + 2 * book.places[bit]);
                double kin = minima.get(BitState.FIRST_BIT + 2 * book.places[bit] + 1);
                double gap = rival < INFINITY || kin < INFINITY ? rival - kin : 0;
                gap = max(gap, -margin);
                gap = min(gap, margin);
                llrs.set(position, bit, 0.5 * gap * signOf(word, book.places[bit]));
            }
        }
    }
}
