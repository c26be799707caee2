package org.pnmimo.build.c;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pnmimo.build.tree.Address;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Field;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Routine;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/**
 * Spells values and operations in C, with the types and functions of {@code lanes.h}.
 *
 * @param origins the operation behind each value, which lets two steps become one instruction
 */
record CText(Map<Value, Operation> origins) {
    static String type(Type type) {
        return switch (type.kind()) {
            case VOID, DOUBLE -> type.name();
            case BOOLEAN -> "bool";
            case ENUM -> "int32_t";
            case INT -> type.name().equals("byte") ? "int8_t" : type.name().equals("short") ? "int16_t" : "int32_t";
            case LONG -> "int64_t";
            case OBJECT -> "Object";
            case ARRAY -> type(type.element()) + " *";
            case NUMBERS -> "Real *";
            case REAL -> "Real";
            case BITS -> "Bits";
            case MASK -> "Mask";
        };
    }

    static String of(Value value) {
        return switch (value) {
            case Local local -> local.name();
            case Value.Shifted(Local base, int offset) -> "(" + base.name() + " + " + offset + ")";
            case Value.Known(Type _, Double number) ->
                Double.isFinite(number)
                        ? "(" + Double.toHexString(number) + ")"
                        : number.isNaN() ? "__builtin_nan(\"\")" : "(" + Math.signum(number) + " * __builtin_inf())";
            case Value.Known(Type _, Long number) -> "((int64_t) 0x" + Long.toHexString(number) + "ull)";
            case Value.Known known -> known.value() == null ? "NULL" : "(" + known.value() + ")";
        };
    }

    static String list(List<? extends Value> values) {
        return values.stream().map(CText::of).collect(Collectors.joining(", "));
    }

    static String declaration(Local local) {
        return type(local.type()) + " " + local.name();
    }

    static String heading(Routine routine, String symbol) {
        String parameters =
                routine.parameters().stream().map(CText::declaration).collect(Collectors.joining(", "));
        return type(routine.result()) + " " + symbol + "(" + (parameters.isEmpty() ? "void" : parameters) + ")";
    }

    static String struct(String binaryName) {
        return "struct "
                + binaryName.replace("org.pnmimo.", "").replace('.', '_').replace('$', '_');
    }

    static String element(Address address) {
        Value element = address.element();
        return "(" + of(address.array()) + " + " + of(element.withoutOffset()) + ")[" + element.offset() + "]";
    }

    String of(Operation operation) {
        return of(operation, CText::of);
    }

    String of(Operation operation, Function<Value, String> spelling) {
        List<String> operands = operation.operands().stream().map(spelling).toList();
        String first = operands.getFirst();
        String last = operands.getLast();
        String all = "(" + String.join(", ", operands) + ")";
        Op op = operation.op();
        boolean uniform = operation.operand(0).isUniform();
        return switch (op) {
            case FIELD -> {
                Field field = (Field) operation.member();
                yield field.owner().equals(Layouts.MATRIX)
                        ? "((Matrix *) " + first + ")->" + field.name()
                        : "((" + struct(field.owner()) + " *) " + first + ")->" + field.name() + "_";
            }
            case ELEMENT ->
                (operation.operand(0).type().equals(Type.NUMBERS) ? "((Number *) " + first + ")" : first) + "[" + last
                        + "]";
            case LENGTH -> "length_of" + all;
            case NUMBERS -> "numbers_of" + all;
            case LIBRARY -> ((Callee) operation.member()).symbol() + all;
            case CAST -> "((" + type(operation.type()) + ") " + first + ")";
            case BROADCAST -> "all_" + type(operation.type()) + all;
            case CHOOSE -> uniform ? "(" + first + " ? " + operands.get(1) + " : " + last + ")" : choice(operation);
            case FMA -> fusedProduct(operation);
            case SQRT -> "lanes_sqrt" + all;
            case ROUND -> "lanes_round" + all;
            case ABS -> "lanes_abs" + all;
            case ANY -> "lanes_any" + all;
            case TO_BITS -> "(Bits) " + first;
            case FROM_BITS -> "(Real) " + first;
            case NEGATE -> "(-" + first + ")";
            case NOT -> (uniform ? "(!" : "(~") + first + ")";
            case MIN -> (uniform ? "LEAST" : "bits_min") + all;
            case MAX -> (uniform ? "GREATEST" : "bits_max") + all;
            case SHIFT_LEFT, SHIFT_UNSIGNED -> {
                // C leaves a signed value's top bit undefined.
                String signed = type(operation.type());
                String shift = op == Op.SHIFT_LEFT ? "<<" : ">>";
                yield "((%s) ((%s) %s %s %s))"
                        .formatted(signed, uniform ? "u" + signed : "Unsigned", first, shift, last);
            }
            default -> (uniform || !op.compares() ? "(" : "(Mask) (") + first + " " + op.symbol() + " " + last + ")";
        };
    }

    /** A choice between the two sides of a strict comparison is x86's minimum or maximum, NaN and zeros included. */
    private String choice(Operation choice) {
        List<Value> sides = choice.operands().subList(1, 3);
        Operation test = origins.get(choice.operand(0));
        if (test != null && (test.op() == Op.LESS || test.op() == Op.GREATER)) {
            boolean same = test.operands().equals(sides);
            if (same || test.operands().equals(sides.reversed())) {
                return (same == (test.op() == Op.LESS) ? "lanes_min(" : "lanes_max(") + list(sides) + ")";
            }
        }
        return "lanes_choose(" + list(choice.operands()) + ")";
    }

    /** The compiler would keep a negated factor that has several uses, and spend a register on it. */
    private String fusedProduct(Operation fma) {
        Optional<Value> first = negated(fma.operand(0));
        Optional<Value> second = negated(fma.operand(1));
        List<Value> operands = List.of(first.orElse(fma.operand(0)), second.orElse(fma.operand(1)), fma.operand(2));
        return (first.isPresent() == second.isPresent() ? "lanes_fma(" : "lanes_fnma(") + list(operands) + ")";
    }

    private Optional<Value> negated(Value value) {
        return Optional.ofNullable(origins.get(value))
                .filter(origin -> origin.op() == Op.NEGATE)
                .map(origin -> origin.operand(0));
    }
}
