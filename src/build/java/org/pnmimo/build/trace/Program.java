package org.pnmimo.build.trace;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Callee.Binding;
import org.pnmimo.build.tree.Field;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Type.Kind;

/** The source, as the Java compiler has resolved and typed it. */
public final class Program {
    private final Trees trees;
    private final Elements elements;
    private final Types types;
    private final Map<String, TypeElement> classes = new TreeMap<>();
    private final Map<Element, Optional<TreePath>> declarations = new HashMap<>();
    private final Map<ExecutableElement, Callee> callees = new HashMap<>();

    /** Reads some files, and those that they name from a folder of sources. */
    public Program(List<Path> files, Path sources, String classPath) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        var faults = new DiagnosticCollector<JavaFileObject>();
        var manager = compiler.getStandardFileManager(faults, null, StandardCharsets.UTF_8);
        List<String> options = List.of(
                "-proc:none",
                "-Xprefer:source",
                "--add-modules=jdk.incubator.vector",
                "--source-path=" + sources,
                "--class-path=" + classPath);
        JavacTask task = (JavacTask)
                compiler.getTask(null, manager, faults, options, null, manager.getJavaFileObjectsFromPaths(files));
        trees = Trees.instance(task);
        elements = task.getElements();
        types = task.getTypes();
        task.addTaskListener(new TaskListener() {
            @Override
            public void finished(TaskEvent event) {
                if (event.getKind() == TaskEvent.Kind.ANALYZE) {
                    collect(event.getTypeElement());
                }
            }
        });
        task.analyze();
        String errors = faults.getDiagnostics().stream()
                .filter(fault -> fault.getKind() == Diagnostic.Kind.ERROR)
                .map(Object::toString)
                .collect(Collectors.joining("\n"));
        if (!errors.isEmpty()) {
            throw new Unsupported(errors);
        }
    }

    public List<TypeElement> templates() {
        return classes.values().stream().filter(Program::isTemplate).toList();
    }

    public static boolean isTemplate(Element type) {
        return has(type, "Lanewise");
    }

    boolean isTemplate(TypeMirror type) {
        return types.asElement(type) instanceof TypeElement named && isTemplate(named);
    }

    /** Whether a template's annotation sets an option. */
    public static boolean asksFor(TypeElement template, String option) {
        return template.getAnnotationMirrors().stream()
                .flatMap(annotation -> annotation.getElementValues().entrySet().stream())
                .anyMatch(entry -> entry.getKey().getSimpleName().contentEquals(option)
                        && entry.getValue().getValue().equals(true));
    }

    public List<Callee> kernelsOf(TypeElement template) {
        return ElementFilter.methodsIn(template.getEnclosedElements()).stream()
                .filter(method -> !isStatic(method))
                .map(this::callee)
                .toList();
    }

    /** The one method of an interface, if the source has that. */
    public Optional<Callee> methodOf(String name) {
        return Optional.ofNullable(classes.get(name))
                .map(type -> callee(
                        ElementFilter.methodsIn(type.getEnclosedElements()).getFirst()));
    }

    /** For each class that has instances with a method, the one that they run. */
    public Map<TypeElement, ExecutableElement> implementations(ExecutableElement method) {
        Map<TypeElement, ExecutableElement> found = new TreeMap<>(Comparator.comparing(this::binaryName));
        for (TypeElement type : classes.values()) {
            if (!type.getModifiers().contains(Modifier.ABSTRACT)
                    && types.isSubtype(
                            type.asType(), method.getEnclosingElement().asType())) {
                found.put(
                        type,
                        ElementFilter.methodsIn(elements.getAllMembers(type)).stream()
                                .filter(member -> elements.overrides(member, method, type))
                                .filter(member -> !member.getModifiers().contains(Modifier.ABSTRACT))
                                .findFirst()
                                .orElse(method));
            }
        }
        return found;
    }

    public String binaryName(Element type) {
        return elements.getBinaryName((TypeElement) type).toString();
    }

    public Callee callee(ExecutableElement method) {
        return callees.computeIfAbsent(method, this::bind);
    }

    /** The same method, for a receiver that is known to run it. */
    public Callee exactly(ExecutableElement method) {
        Callee callee = callee(method);
        return new Callee(method, callee.javaName(), symbol(method), Binding.ROUTINE);
    }

    public Type type(TypeMirror type) {
        String primitive = type.getKind().name().toLowerCase(Locale.ROOT);
        return switch (type.getKind()) {
            case VOID -> Type.VOID;
            case BOOLEAN -> Type.BOOLEAN;
            case BYTE, SHORT, INT -> new Type(Kind.INT, primitive, null);
            case LONG -> Type.LONG;
            case FLOAT, DOUBLE -> new Type(Kind.DOUBLE, primitive, null);
            case ARRAY -> {
                Type element = type(((ArrayType) type).getComponentType());
                yield new Type(Kind.ARRAY, element.name() + "[]", element);
            }
            case DECLARED -> {
                TypeElement named = (TypeElement) types.asElement(type);
                Kind kind = named.getKind() == ElementKind.ENUM ? Kind.ENUM : Kind.OBJECT;
                yield new Type(kind, named.getQualifiedName().toString(), null);
            }
            default -> throw new IllegalArgumentException("have the type " + type);
        };
    }

    Field field(VariableElement field, String access) {
        TypeElement owner = (TypeElement) field.getEnclosingElement();
        // The first word tells the object's class.
        int slot = 1 + instanceFields(owner).indexOf(field);
        return new Field(binaryName(owner), field.getSimpleName().toString(), type(field.asType()), access, slot);
    }

    /** The field that a method only returns. */
    Optional<VariableElement> returnedField(ExecutableElement method) {
        TypeElement owner = (TypeElement) method.getEnclosingElement();
        Optional<TreePath> path = declaration(method);
        if (path.isEmpty()) {
            return Optional.ofNullable(elements.recordComponentFor(method))
                    .flatMap(component -> instanceFields(owner).stream()
                            .filter(field -> field.getSimpleName().equals(component.getSimpleName()))
                            .findFirst());
        }
        MethodTree tree = (MethodTree) path.get().getLeaf();
        return callee(method).binding() == Binding.ROUTINE
                        && tree.getParameters().isEmpty()
                        && tree.getBody().getStatements().size() == 1
                        && tree.getBody().getStatements().getFirst() instanceof ReturnTree end
                        && end.getExpression() instanceof IdentifierTree name
                        && element(path.get(), name) instanceof VariableElement field
                        && !isStatic(field)
                        && field.getKind() == ElementKind.FIELD
                ? Optional.of(field)
                : Optional.empty();
    }

    /** Empty for what is not in the source. */
    Optional<TreePath> declaration(Element element) {
        return declarations.computeIfAbsent(element, _ -> Optional.ofNullable(trees.getPath(element)));
    }

    /** What a name stands for, somewhere within a declaration. */
    Element element(TreePath within, Tree name) {
        return trees.getElement(new TreePath(within, name));
    }

    Unsupported unsupported(TreePath within, Tree tree, String what) {
        CompilationUnitTree unit = within.getCompilationUnit();
        long line = unit.getLineMap().getLineNumber(trees.getSourcePositions().getStartPosition(unit, tree));
        return new Unsupported(
                "%s:%d: this cannot %s: %s".formatted(unit.getSourceFile().getName(), line, what, tree));
    }

    static boolean isStatic(Element member) {
        return member.getModifiers().contains(Modifier.STATIC);
    }

    static boolean has(Element element, String annotation) {
        return element.getAnnotationMirrors().stream()
                .anyMatch(each ->
                        each.getAnnotationType().asElement().getSimpleName().contentEquals(annotation));
    }

    private Callee bind(ExecutableElement method) {
        Element owner = method.getEnclosingElement();
        Binding binding;
        if (has(method, "Supplied") || declaration(owner).isEmpty()) {
            binding = Binding.SUPPLIED;
        } else if (isStatic(method)) {
            binding = Binding.ROUTINE;
        } else if (isTemplate(owner)) {
            binding = Binding.KERNEL;
        } else {
            boolean one = !owner.getKind().isInterface()
                    && implementations(method).values().stream().allMatch(method::equals);
            binding = one ? Binding.ROUTINE : Binding.VIRTUAL;
        }
        String name = (isStatic(method) ? owner + "." : "") + method.getSimpleName();
        return new Callee(method, name, symbol(method) + (binding == Binding.VIRTUAL ? "_virtual" : ""), binding);
    }

    /** An overloaded method's name ends in its parameters' types. */
    private String symbol(ExecutableElement method) {
        Element owner = method.getEnclosingElement();
        StringBuilder symbol = new StringBuilder(owner.getSimpleName() + "_" + method.getSimpleName());
        long namesakes = ElementFilter.methodsIn(owner.getEnclosedElements()).stream()
                .filter(other -> other.getSimpleName().equals(method.getSimpleName()))
                .count();
        for (VariableElement parameter : namesakes > 1 ? method.getParameters() : List.<VariableElement>of()) {
            String name = type(parameter.asType()).name();
            symbol.append('_').append(name.substring(name.lastIndexOf('.') + 1).replace("[]", "s"));
        }
        return symbol.toString();
    }

    /** Those of its superclasses first. */
    private List<VariableElement> instanceFields(TypeElement type) {
        List<VariableElement> fields = new ArrayList<>();
        if (types.asElement(type.getSuperclass()) instanceof TypeElement parent) {
            fields.addAll(instanceFields(parent));
        }
        ElementFilter.fieldsIn(type.getEnclosedElements()).stream()
                .filter(field -> !isStatic(field))
                .forEach(fields::add);
        return fields;
    }

    private void collect(TypeElement type) {
        if (type != null) {
            classes.put(binaryName(type), type);
            ElementFilter.typesIn(type.getEnclosedElements()).forEach(this::collect);
        }
    }
}
