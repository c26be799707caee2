package org.pnmimo.build;

import com.sun.source.tree.MethodTree;
import java.util.List;
import java.util.Optional;
import org.pnmimo.build.CopyWriter.Signature;

/** Writes a back end's subclass of a template: each kernel for any size, and again for each of its usual sizes. */
final class TwinWriter {
    /** The JIT takes about a millisecond for each operation in lanes, so a longer copy would not repay its warm-up. */
    private static final int LONGEST_COPY = 640;

    private final Source template;
    private final List<Source> library;
    private final Dialect dialect;
    private final StringBuilder methods = new StringBuilder();
    private int slots;
    /** Kernels may call one another, so each has slots of its own. Its copies share them. */
    private int kernelsFirstSlot;

    TwinWriter(Source template, List<Source> library, Dialect dialect) {
        this.template = template;
        this.library = library;
        this.dialect = dialect;
    }

    String twin() {
        template.kernels().forEach(this::write);
        return """
                // Generated from $Template.java by Vectorise.java. Do not edit.
                package org.pnmimo.kernel.template;

                import static org.pnmimo.kernel.Lane.*;

                import org.pnmimo.kernel.*;
                import org.pnmimo.kernel.backend.*;
                import org.pnmimo.kernel.state.*;
                %1$s    public $Twin() {}

                    private final %2$s[] %3$s = new %2$s[%4$d * LANES];
                """.formatted(dialect.header(), dialect.precision().real(), CopyWriter.CARRY, slots)
                        .replace("$Twin", dialect.prefix() + "$Template")
                        .replace("$Template", template.name())
                + methods
                + "}\n";
    }

    private void write(MethodTree kernel) {
        String name = kernel.getName().toString();
        Signature signature = signature(kernel);
        kernelsFirstSlot = slots;
        StringBuilder dispatch = new StringBuilder();
        int copies = 0;
        for (Optional<Guesses> guesses = Optional.of(Guesses.first());
                guesses.isPresent();
                guesses = guesses.get().next()) {
            Listing listing = new Tracer(template, library, kernel, dialect, guesses.get()).run();
            List<Instruction> steps = Pruner.prune(listing.steps());
            if (!guesses.get().any()) {
                write("@Override public", signature, name, listing, steps);
                return;
            }
            if (Instruction.weight(steps) <= LONGEST_COPY) {
                String copy = name + "Copy" + ++copies;
                write("private", signature, copy, listing, steps);
                dispatch.append(
                        "if (%s) %s\n        else ".formatted(guesses.get().guard(listing), call(signature, copy)));
            }
        }
        Listing listing = new Tracer(template, library, kernel, dialect, Guesses.none()).run();
        write("private", signature, name + "AnySize", listing, Pruner.prune(listing.steps()));
        methods.append("\n    @Override public %s %s(%s) {\n        %s%s\n    }\n"
                .formatted(
                        signature.result(),
                        name,
                        String.join(", ", signature.parameters()),
                        dispatch,
                        call(signature, name + "AnySize")));
    }

    private void write(String modifiers, Signature signature, String name, Listing listing, List<Instruction> steps) {
        CopyWriter writer = new CopyWriter(dialect, signature, name, kernelsFirstSlot, listing);
        methods.append(writer.write(modifiers, Cutter.cut(listing, steps, dialect)));
        slots = Math.max(slots, kernelsFirstSlot + writer.carriedValues());
    }

    private Signature signature(MethodTree kernel) {
        return new Signature(
                template.of(kernel.getReturnType()),
                kernel.getParameters().stream()
                        .map(parameter -> template.of(parameter.getType()) + " " + parameter.getName())
                        .toList(),
                kernel.getParameters().stream()
                        .map(parameter -> parameter.getName().toString())
                        .toList());
    }

    private static String call(Signature signature, String name) {
        String call = name + "(" + String.join(", ", signature.arguments()) + ");";
        return signature.result().equals("void") ? call : "return " + call;
    }
}
