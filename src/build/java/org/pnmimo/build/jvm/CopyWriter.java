package org.pnmimo.build.jvm;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.pnmimo.build.trace.Unsupported;
import org.pnmimo.build.tree.Address;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Copy;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Instruction.Block;
import org.pnmimo.build.tree.Instruction.Define;
import org.pnmimo.build.tree.KnownElements;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Routine;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/**
 * Writes the methods of one copy of a kernel. A vector that crossed a call would be boxed, so a value that another
 * method needs is computed again, loaded from an element that holds it, or left in the array {@link #CARRY}.
 */
final class CopyWriter {
    static final String CARRY = "carry";

    private static final class Method {
        final StringBuilder body = new StringBuilder();
        final Set<Local> invariants = new HashSet<>();
        final Set<Local> received = new LinkedHashSet<>();
        Set<Local> inScope = new HashSet<>();
        /** What was in scope when the innermost loop began. */
        Set<Local> beforeLoop = Set.of();

        boolean takesPart;
    }

    private final Dialect dialect;
    private final JavaText text;
    private final Routine kernel;
    private final Copy copy;
    private final String name;
    private final int firstSlot;
    private final Map<Local, Instruction> origins = new HashMap<>();
    private final Map<Local, Integer> slots = new LinkedHashMap<>();
    private final List<String> methods = new ArrayList<>();
    private final KnownElements memory = new KnownElements();

    CopyWriter(Dialect dialect, Routine kernel, Copy copy, String name, int firstSlot) {
        this.dialect = dialect;
        this.kernel = kernel;
        this.copy = copy;
        this.name = name;
        this.firstSlot = firstSlot;
        text = new JavaText(dialect);
    }

    String write(String modifiers) {
        List<Instruction> steps = Cutter.cut(copy.steps(), dialect);
        Instruction.flatten(steps).forEach(step -> step.result().ifPresent(local -> origins.put(local, step)));
        // Only a use shows that a value must be carried, so the first draft lacks the stores.
        for (int carried = -1; carried != slots.size(); ) {
            carried = slots.size();
            methods.clear();
            memory.forget();
            Method method = new Method();
            if (dialect.hasParts()) {
                writeForEachPart(steps, method);
            } else {
                write(steps, method);
            }
            finish(modifiers + " " + kernel.result().name() + " " + name, method, Instruction.weight(steps) > 0);
        }
        return "\n    // " + copy.counts() + String.join("", methods.reversed());
    }

    int carriedValues() {
        return slots.size();
    }

    private void writeForEachPart(List<Instruction> steps, Method method) {
        boolean tells = !kernel.result().equals(Type.VOID);
        List<Instruction> body = tells ? steps.subList(0, steps.size() - 1) : steps;
        if (Instruction.flatten(body)
                .anyMatch(step -> step instanceof Instruction.Return || step instanceof Instruction.Call)) {
            throw new Unsupported(name + " cannot run a part at a time, since it returns early or calls a kernel");
        }
        method.body.append(tells ? "        boolean anyPart = false;\n" : "");
        method.body.append(
                "        for (int %1$s = 0; %1$s < LANES; %1$s += REALS.length()) {\n".formatted(Dialect.PART));
        write(body, method);
        if (tells && steps.getLast() instanceof Instruction.Return end) {
            need(end.uses(), method);
            line("anyPart |= " + JavaText.of(end.value()), method);
        }
        method.body.append(tells ? "        }\n        return anyPart;\n" : "        }\n");
    }

    private void write(List<Instruction> steps, Method method) {
        for (Instruction step : steps) {
            if (step instanceof Instruction.Read(Local value, Local variable) && isCarried(variable, method)) {
                define(value, fromSlot(variable), method);
            } else if (step instanceof Instruction.Assign(Local variable, Value value) && isCarried(variable, method)) {
                need(value.local().stream().toList(), method);
                line(toSlot(variable, value), method);
            } else {
                need(step.uses(), method);
                writeAsItStands(step, method);
            }
            step.result().filter(slots::containsKey).ifPresent(local -> line(toSlot(local, local), method));
        }
    }

    private void writeAsItStands(Instruction step, Method method) {
        switch (step) {
            case Define define ->
                define(define.value(), text.of(define.operation(), operand -> spell(operand, method)), method);
            case Instruction.Load(Local value, Address from) -> {
                define(value, text.load(from), method);
                memory.loaded(from, value);
            }
            case Instruction.Store(Address to, Value value) -> {
                // A load's class is known only late, when a store that has seen other widths has already boxed it.
                boolean copies = value instanceof Local local && origins.get(local) instanceof Instruction.Load;
                String stored = copies ? dialect.merged(value.type(), JavaText.of(value)) : spell(value, method);
                line(text.store(to, stored), method);
                memory.stored(to, value);
            }
            case Instruction.Declare(Local variable, Value value) -> define(variable, JavaText.of(value), method);
            case Instruction.Assign(Local variable, Value value) ->
                line(variable.name() + " = " + JavaText.of(value), method);
            case Instruction.Read(Local value, Local variable) ->
                define(
                        value,
                        value.isUniform() ? variable.name() : dialect.merged(value.type(), variable.name()),
                        method);
            case Instruction.Write(Operation place, Value value) ->
                line(text.of(place) + " = " + JavaText.of(value), method);
            case Instruction.Call(Local value, Callee callee, List<Value> arguments) -> {
                String call = callee.javaName() + "(" + JavaText.list(arguments) + ")";
                if (value == null) {
                    line(call, method);
                } else {
                    define(value, call, method);
                }
                memory.forget();
            }
            case Instruction.Break _ -> line("break", method);
            case Instruction.Continue _ -> line("continue", method);
            case Instruction.Return(Value value) ->
                line(value == null ? "return" : "return " + JavaText.of(value), method);
            case Block block -> writeBlock(block, method);
        }
    }

    /** C2 notes only of a method's first 63 locals that a loop leaves them alone. For the others, paths meet at its head. */
    private String spell(Value value, Method method) {
        return value instanceof Local local && !local.isUniform() && method.beforeLoop.contains(local)
                ? dialect.merged(local.type(), local.name())
                : JavaText.of(value);
    }

    private void writeBlock(Block block, Method method) {
        switch (block.form()) {
            case PIECE -> writePiece(block.body(), method);
            case LOOP -> {
                Set<Local> outer = method.beforeLoop;
                method.beforeLoop = method.inScope;
                writeBlock("while (true)", block.body(), method);
                method.beforeLoop = outer;
            }
            case SCOPE -> writeBlock("", block.body(), method);
            case BRANCH -> writeBlock("if (" + JavaText.of(block.condition()) + ")", block.body(), method);
        }
        if (!block.otherwise().isEmpty()) {
            writeBlock("else", block.otherwise(), method);
        }
    }

    private void writeBlock(String head, List<Instruction> steps, Method method) {
        Set<Local> outer = method.inScope;
        method.inScope = new HashSet<>(outer);
        method.body.append("        " + head + " {\n");
        memory.forget();
        write(steps, method);
        memory.forget();
        method.body.append("        }\n");
        method.inScope = outer;
    }

    private void writePiece(List<Instruction> steps, Method caller) {
        Method piece = new Method();
        piece.takesPart = dialect.hasParts();
        write(steps, piece);
        String pieceName = name + "Piece" + methods.size();
        finish("private void " + pieceName, piece, true);
        need(List.copyOf(piece.received), caller);
        line(pieceName + "(" + JavaText.list(parameters(piece)) + ")", caller);
    }

    /** A variable that two methods use lives in its slot alone. */
    private boolean isCarried(Local variable, Method method) {
        if (!variable.isUniform() && !method.inScope.contains(variable)) {
            slots.putIfAbsent(variable, slots.size());
        }
        return slots.containsKey(variable);
    }

    private void need(List<Local> locals, Method method) {
        for (Local local : locals) {
            if (copy.invariants().containsKey(local)) {
                if (method.invariants.add(local)) {
                    need(copy.invariants().get(local).uses(), method);
                }
            } else if (!method.inScope.contains(local) && origins.containsKey(local)) {
                fetch(local, method);
            }
        }
    }

    private void fetch(Local value, Method method) {
        Optional<Address> holder = memory.find(value);
        if (origins.get(value) instanceof Define define && define.mobility() == Instruction.Mobility.REPEATABLE) {
            need(define.uses(), method);
            writeAsItStands(define, method);
        } else if (value.isUniform()) {
            method.received.add(value);
        } else if (holder.isPresent()) {
            Instruction.Load again = new Instruction.Load(value, holder.get());
            need(again.uses(), method);
            writeAsItStands(again, method);
        } else {
            slots.putIfAbsent(value, slots.size());
            define(value, fromSlot(value), method);
        }
    }

    private String toSlot(Local owner, Value value) {
        String name = JavaText.of(value);
        String real = switch (value.type().kind()) {
            case BITS -> dialect.call(Op.FROM_BITS, List.of(name));
            case MASK -> dialect.choose(name, real("1"), real("0"));
            default -> name;
        };
        return dialect.store(CARRY, slot(owner), real);
    }

    private String fromSlot(Local owner) {
        String real = dialect.load(CARRY, slot(owner));
        return switch (owner.type().kind()) {
            case BITS -> dialect.call(Op.TO_BITS, List.of(real));
            case MASK -> dialect.binary(Op.GREATER, real, real("0"));
            default -> real;
        };
    }

    private String real(String literal) {
        return dialect.broadcast(Type.REAL, literal);
    }

    private String slot(Local owner) {
        return (firstSlot + slots.get(owner)) + " * LANES";
    }

    private void define(Local local, String code, Method method) {
        line(text.declaration(local) + " = " + code, method);
        method.inScope.add(local);
    }

    private static void line(String statement, Method method) {
        method.body.append("        " + statement + ";\n");
    }

    private List<Local> parameters(Method method) {
        List<Local> parameters = new ArrayList<>(kernel.parameters());
        parameters.addAll(method.received);
        if (method.takesPart) {
            parameters.add(new Local(Type.INT, Dialect.PART));
        }
        return parameters;
    }

    private void finish(String opening, Method method, boolean computes) {
        // Fields go into locals, since C2 would read them again after each store.
        String start = copy.invariants().values().stream()
                .filter(invariant -> method.invariants.contains(invariant.value()))
                .map(each -> "        " + text.declaration(each.value()) + " = " + text.of(each.operation()) + ";\n")
                .collect(Collectors.joining());
        if (method.body.indexOf(CARRY) >= 0) {
            start += "        var " + CARRY + " = this." + CARRY + ";\n";
        }
        methods.add("\n    %s(%s) {\n%s%s%s    }\n"
                .formatted(
                        opening,
                        text.declarations(parameters(method)),
                        computes ? dialect.prologue() : "",
                        start,
                        method.body));
    }
}
