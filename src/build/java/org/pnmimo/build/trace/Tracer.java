package org.pnmimo.build.trace;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Copy;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Routine;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/**
 * Turns a method into steps, for one target and one guess at its sizes. In a kernel, doubles differ from lane to lane,
 * and helpers are written out in place. In any other method all is uniform.
 */
public final class Tracer {
    final Program program;
    final Target target;
    final Guesses guesses;
    final Listing listing;
    final Arithmetic arithmetic;
    final boolean inLanes;
    final Set<Value> scratch = new HashSet<>();
    /** The fields that the method sets, and the types of the arrays. */
    final Set<Object> written;

    private Tracer(Program program, Target target, Guesses guesses, Routine routine, Set<Object> written) {
        this.program = program;
        this.target = target;
        this.guesses = guesses;
        this.written = written;
        inLanes = routine.callee().binding() == Callee.Binding.KERNEL;
        listing = new Listing(routine.parameters(), inLanes);
        arithmetic = new Arithmetic(listing, guesses);
    }

    /** A method's copies for its usual sizes, and then the one for any. */
    public static Routine trace(Program program, Target target, Callee callee) {
        Routine routine = signature(program, callee);
        Set<Object> written = new HashSet<>();
        Optional<Guesses> next = Optional.of(Guesses.first());
        while (next.isPresent()) {
            Guesses guesses = next.get();
            int known = written.size();
            Copy copy = new Tracer(program, target, guesses, routine, written).run(routine);
            if (written.size() > known) {
                // A read before the first write was taken to be unchanging.
                next = Optional.of(guesses.again());
                continue;
            }
            if (!guesses.any()) {
                routine.copies().add(copy);
                break;
            }
            if (Instruction.weight(copy.steps()) <= target.longestCopy()) {
                routine.copies().add(copy);
            }
            next = guesses.next().or(() -> Optional.of(Guesses.none()));
        }
        return routine;
    }

    /** The same without any copy. */
    public static Routine signature(Program program, Callee callee) {
        ExecutableElement method = callee.method();
        List<Local> parameters = new ArrayList<>();
        if (callee.binding() != Callee.Binding.KERNEL && !Program.isStatic(method)) {
            parameters.add(new Local(program.type(method.getEnclosingElement().asType()), "self"));
        }
        for (VariableElement parameter : method.getParameters()) {
            // No name of C's, or of a local's, ends in this way.
            parameters.add(new Local(program.type(parameter.asType()), parameter.getSimpleName() + "_"));
        }
        return new Routine(callee, program.type(method.getReturnType()), parameters, new ArrayList<>());
    }

    private Copy run(Routine routine) {
        ExecutableElement method = routine.callee().method();
        List<Local> parameters = routine.parameters();
        int first = parameters.size() - method.getParameters().size();
        Frame frame =
                frame(method, first > 0 ? parameters.getFirst() : null, parameters.subList(first, parameters.size()));
        new Statements(frame, routine.result()).run(body(frame.path()));
        return new Copy(guesses.guard(), listing.invariants(), Pruner.prune(listing.steps()));
    }

    /** Writes a static helper out in place, and returns its result. */
    Value inline(ExecutableElement helper, List<Value> arguments) {
        Frame frame = frame(helper, null, arguments);
        Type result = program.type(helper.getReturnType());
        Value value = new Statements(frame, result).runHelper(body(frame.path()));
        return value.isUniform() ? arithmetic.as(result, value) : value;
    }

    private Frame frame(ExecutableElement method, Value self, List<? extends Value> arguments) {
        Frame frame = new Frame(this, program.declaration(method).orElseThrow(), new Locals(listing, arithmetic), self);
        for (int i = 0; i < arguments.size(); i++) {
            VariableElement parameter = method.getParameters().get(i);
            Value argument = arguments.get(i);
            frame.locals()
                    .declare(
                            parameter,
                            argument.isUniform()
                                    ? arithmetic.as(program.type(parameter.asType()), argument)
                                    : argument);
            if (Program.has(parameter, "Scratch")) {
                scratch.add(argument);
            }
        }
        return frame;
    }

    private static BlockTree body(TreePath method) {
        return ((MethodTree) method.getLeaf()).getBody();
    }
}
