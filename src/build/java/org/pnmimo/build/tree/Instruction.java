package org.pnmimo.build.tree;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.pnmimo.build.tree.Value.Local;

/** A step of a traced method. Each does one thing. */
public sealed interface Instruction {
    /** How freely a value may be computed at another place than where the source has it. */
    enum Mobility {
        /** It depends on the parameters alone, so each method computes it at its start. */
        INVARIANT,
        /** Computing it again is cheaper than keeping it. */
        REPEATABLE,
        FIXED
    }

    record Define(Local value, Operation operation, Mobility mobility) implements Instruction {}

    record Load(Local value, Address from) implements Instruction {}

    record Store(Address to, Value value) implements Instruction {}

    /** A variable is a local that a loop or a branch changes. */
    record Declare(Local variable, Value value) implements Instruction {}

    record Assign(Local variable, Value value) implements Instruction {}

    record Read(Local value, Local variable) implements Instruction {}

    /** Sets the field or the element that an operation would read. */
    record Write(Operation place, Value value) implements Instruction {}

    /** The value is null if there is no result. */
    record Call(Local value, Callee callee, List<Value> arguments) implements Instruction {}

    record Break() implements Instruction {}

    record Continue() implements Instruction {}

    /** The value is null if there is no result. */
    record Return(Value value) implements Instruction {}

    /** Only a branch has a condition, and steps for when that fails. */
    record Block(Form form, Value condition, List<Instruction> body, List<Instruction> otherwise)
            implements Instruction {
        public enum Form {
            /** It turns until a step leaves it. */
            LOOP,
            BRANCH,
            SCOPE,
            /** It becomes a method of its own. */
            PIECE
        }

        public Block(Form form, List<Instruction> body) {
            this(form, Value.of(true), body, List.of());
        }

        public Block map(UnaryOperator<List<Instruction>> change) {
            return new Block(form, condition, change.apply(body), change.apply(otherwise));
        }
    }

    /** The local that this step brings into being. */
    default Optional<Local> result() {
        return switch (this) {
            case Define step -> Optional.of(step.value);
            case Load step -> Optional.of(step.value);
            case Read step -> Optional.of(step.value);
            case Declare step -> Optional.of(step.variable);
            case Call step -> Optional.ofNullable(step.value);
            default -> Optional.empty();
        };
    }

    /** The locals that it names, apart from those that the steps within it name. */
    default List<Local> uses() {
        Stream<Value> operands = switch (this) {
            case Define step -> step.operation.operands().stream();
            case Load step -> Stream.of(step.from.array(), step.from.element());
            case Store step -> Stream.of(step.to.array(), step.to.element(), step.value);
            case Declare step -> Stream.of(step.value);
            case Assign step -> Stream.of(step.variable, step.value);
            case Read step -> Stream.of(step.variable);
            case Write step -> Stream.concat(step.place.operands().stream(), Stream.of(step.value));
            case Call step -> step.arguments.stream();
            case Return step -> Stream.ofNullable(step.value);
            case Block step -> Stream.of(step.condition);
            case Break _, Continue _ -> Stream.empty();
        };
        return operands.flatMap(value -> value.local().stream()).toList();
    }

    default boolean jumps() {
        return this instanceof Break || this instanceof Continue || this instanceof Return;
    }

    /** This step and all within it. */
    default Stream<Instruction> flatten() {
        return this instanceof Block block
                ? Stream.concat(Stream.of(this), Stream.concat(flatten(block.body), flatten(block.otherwise)))
                : Stream.of(this);
    }

    /** The operations in lanes that it adds to its method. */
    default int weight() {
        return switch (this) {
            case Define step -> step.value.isUniform() ? 0 : 1;
            case Load _, Store _ -> 1;
            case Block block -> block.form == Block.Form.PIECE ? 0 : weight(block.body) + weight(block.otherwise);
            default -> 0;
        };
    }

    static int weight(List<Instruction> steps) {
        return steps.stream().mapToInt(Instruction::weight).sum();
    }

    static Stream<Instruction> flatten(List<Instruction> steps) {
        return steps.stream().flatMap(Instruction::flatten);
    }
}
