package org.pnmimo.build.trace;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import org.pnmimo.build.tree.Value;

/**
 * A method or a constant that is being traced.
 *
 * @param self the receiver, or null
 */
record Frame(Tracer tracer, TreePath path, Locals locals, Value self) {
    Element element(Tree name) {
        return tracer.program.element(path, name);
    }

    /** Does something for a tree, and blames its line for what is refused. */
    <T> T at(Tree tree, Supplier<T> work) {
        try {
            return work.get();
        } catch (IllegalArgumentException refused) {
            throw unsupported(tree, refused.getMessage());
        }
    }

    Unsupported unsupported(Tree tree, String what) {
        return tracer.program.unsupported(path, tree, what);
    }

    /** The variables that some code assigns. */
    Set<Element> assignedIn(Tree code) {
        Set<Element> assigned = new LinkedHashSet<>();
        for (Tree tree : parts(code)) {
            Tree target = switch (tree) {
                case AssignmentTree assignment -> assignment.getVariable();
                case CompoundAssignmentTree update -> update.getVariable();
                case UnaryTree count when count.getKind().name().endsWith("CREMENT") -> count.getExpression();
                default -> null;
            };
            if (target instanceof IdentifierTree) {
                assigned.add(element(target));
            }
        }
        return assigned;
    }

    static boolean holds(Tree code, Class<? extends Tree> kind) {
        return parts(code).stream().anyMatch(kind::isInstance);
    }

    private static List<Tree> parts(Tree code) {
        List<Tree> parts = new ArrayList<>();
        new TreeScanner<Void, Void>() {
            @Override
            public Void scan(Tree tree, Void unused) {
                if (tree != null) {
                    parts.add(tree);
                }
                return super.scan(tree, null);
            }
        }.scan(code, null);
        return parts;
    }
}
