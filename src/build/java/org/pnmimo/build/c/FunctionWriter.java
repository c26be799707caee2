package org.pnmimo.build.c;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pnmimo.build.tree.Address;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Copy;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Instruction.Block;
import org.pnmimo.build.tree.Instruction.Define;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Routine;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/** Writes a routine in C: a function for each copy, and one that chooses among them. */
final class FunctionWriter {
    private final StringBuilder out = new StringBuilder();
    private final Copy copy;
    private final CText text;

    private FunctionWriter(Copy copy) {
        this.copy = copy;
        Map<Value, Operation> origins = new HashMap<>();
        steps(copy).forEach(step -> {
            if (step instanceof Define define) {
                origins.put(define.value(), define.operation());
            }
        });
        text = new CText(origins);
    }

    static String write(Routine routine) {
        String symbol = routine.callee().symbol();
        if (routine.copies().size() == 1) {
            return new FunctionWriter(routine.copies().getFirst()).function(CText.heading(routine, symbol));
        }
        StringBuilder copies = new StringBuilder();
        StringBuilder dispatch = new StringBuilder();
        for (int i = 0; i < routine.copies().size(); i++) {
            FunctionWriter writer = new FunctionWriter(routine.copies().get(i));
            String name = symbol + "_" + i;
            String function = writer.function("static APART " + CText.heading(routine, name));
            String call = (routine.result().equals(Type.VOID) ? "" : "return ") + name + "("
                    + CText.list(routine.parameters()) + ");\n";
            if (writer.copy.guard().isEmpty()) {
                copies.append(function);
                dispatch.append("  " + call);
            } else {
                copies.append("\n#if UNROLLS" + function + "#endif\n");
                dispatch.append("#if UNROLLS\n  if (" + writer.guard() + ") " + call + "  else\n#endif\n");
            }
        }
        return copies + "\n" + CText.heading(routine, symbol) + " {\n" + dispatch + "}\n";
    }

    static Stream<Instruction> steps(Copy copy) {
        return Stream.concat(copy.invariants().values().stream(), Instruction.flatten(copy.steps()));
    }

    private String function(String heading) {
        out.append(Instruction.weight(copy.steps()) > 0 ? "\n// " + copy.counts() : "");
        out.append("\n" + heading + " {\n");
        copy.invariants().values().forEach(invariant -> write(invariant, "  "));
        copy.steps().forEach(step -> write(step, "  "));
        return out + "}\n";
    }

    private void write(Instruction step, String indent) {
        String statement = switch (step) {
            case Define define -> definition(define.value(), text.of(define.operation()));
            case Instruction.Load(Local value, Address from) -> definition(value, CText.element(from));
            case Instruction.Store(Address to, Value value) -> CText.element(to) + " = " + CText.of(value) + ";";
            case Instruction.Declare(Local variable, Value value) -> definition(variable, CText.of(value));
            case Instruction.Assign(Local variable, Value value) -> variable.name() + " = " + CText.of(value) + ";";
            case Instruction.Read(Local value, Local variable) -> definition(value, variable.name());
            case Instruction.Write(Operation place, Value value) -> text.of(place) + " = " + CText.of(value) + ";";
            case Instruction.Call(Local value, Callee callee, List<Value> arguments) -> {
                String call = callee.symbol() + "(" + CText.list(arguments) + ")";
                yield value == null ? call + ";" : definition(value, call);
            }
            case Instruction.Break _ -> "break;";
            case Instruction.Continue _ -> "continue;";
            case Instruction.Return(Value value) -> value == null ? "return;" : "return " + CText.of(value) + ";";
            case Block block -> {
                writeOpen(block, indent);
                yield "}";
            }
        };
        out.append(indent).append(statement).append('\n');
    }

    private void writeOpen(Block block, String indent) {
        out.append(indent + (block.form() == Block.Form.LOOP ? "for (;;)" : "if (" + CText.of(block.condition()) + ")")
                + " {\n");
        block.body().forEach(step -> write(step, indent + "  "));
        out.append(block.otherwise().isEmpty() ? "" : indent + "} else {\n");
        block.otherwise().forEach(step -> write(step, indent + "  "));
    }

    private static String definition(Local local, String code) {
        return CText.declaration(local) + " = " + code + ";";
    }

    private String guard() {
        return copy.guard().entrySet().stream()
                .map(size -> spelledOut(size.getKey()) + " == " + size.getValue())
                .collect(Collectors.joining(" && "));
    }

    /** An invariant in terms of the parameters alone. */
    private String spelledOut(Value value) {
        if (value instanceof Value.Shifted shifted) {
            return "(" + spelledOut(shifted.base()) + " + " + shifted.offset() + ")";
        }
        Operation origin = text.origins().get(value);
        return origin == null ? CText.of(value) : text.of(origin, this::spelledOut);
    }
}
