package org.pnmimo.build.c;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.pnmimo.build.trace.Unsupported;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Routine;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value.Local;

/** The kernels that Java may call, by number. All go through one function, since linking each would take milliseconds. */
public final class Exports {
    /** NativeCalls says so too. */
    public static final int MOST_PARAMETERS = 10;

    private final List<Callee> kernels = new ArrayList<>();

    public int number(Callee kernel) {
        if (kernel.method().getParameters().size() > MOST_PARAMETERS) {
            throw new Unsupported(kernel.symbol() + " has more than " + MOST_PARAMETERS + " parameters");
        }
        if (!kernels.contains(kernel)) {
            kernels.add(kernel);
        }
        return kernels.indexOf(kernel);
    }

    /** For those kernels that a precision has. */
    String function(List<Routine> available) {
        List<String> words = new ArrayList<>();
        while (words.size() < MOST_PARAMETERS) {
            words.add("int64_t a" + words.size());
        }
        return "\nEXPORTED int64_t pnmimo_kernel(int64_t number, " + String.join(", ", words)
                + ") {\n  switch (number) {\n"
                + available.stream().map(this::call).collect(Collectors.joining())
                + "  }\n  __builtin_trap();\n}\n";
    }

    private String call(Routine kernel) {
        List<String> arguments = new ArrayList<>();
        for (Local parameter : kernel.parameters()) {
            String word = "a" + arguments.size();
            Type type = parameter.type();
            arguments.add(
                    type.kind() == Type.Kind.DOUBLE
                            ? "Double_longBitsToDouble(" + word + ")"
                            : "(" + CText.type(type) + ") " + word);
        }
        String call = kernel.callee().symbol() + "(" + String.join(", ", arguments) + ")";
        return "    case %d: %s;\n"
                .formatted(
                        number(kernel.callee()),
                        switch (kernel.result().kind()) {
                            case VOID -> call + "; return 0";
                            case DOUBLE -> "return Double_doubleToRawLongBits(" + call + ")";
                            default -> "return " + call;
                        });
    }
}
