package org.pnmimo;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pnmimo.cli.Main;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Link;
import picocli.CommandLine.Model.CommandSpec;

/** Holds the product to the checked-in listing of all that users may rely on. */
class PublicApiTest {
    private static final Path LISTING = Path.of("src/test/resources/public-api.txt");
    private static final String UPDATE = "pnmimo.api.update";
    private static final Set<String> PUBLIC_PACKAGES = Set.of(
            "org.pnmimo.model",
            "org.pnmimo.likelihood",
            "org.pnmimo.detect",
            "org.pnmimo.track",
            "org.pnmimo.ofdm",
            "org.pnmimo.sim");

    /** Where the classes are, apart from those of the tests. */
    private static final String PRODUCT =
            Link.class.getProtectionDomain().getCodeSource().getLocation().getPath();

    private static List<String> actual;
    private static List<String> listed;

    @BeforeAll
    static void list() throws IOException {
        actual = Stream.of(
                        java().map(line -> "java " + line.replaceAll("org\\.pnmimo\\.|java\\.lang\\.(?=[A-Z])", "")),
                        c().map(line -> "c " + line),
                        flags(Main.commandLine().getCommandSpec()).map(line -> "command " + line),
                        Detector.names().stream().map(name -> "detector " + name))
                .flatMap(lines -> lines)
                .sorted()
                .toList();
        if (Boolean.getBoolean(UPDATE)) {
            Files.writeString(LISTING, String.join("\n", actual) + "\n");
        }
        listed = Files.readAllLines(LISTING);
    }

    @Test
    void nothingListedHasGone() {
        assertThat(listed).isNotEmpty();
        assertThat(listed.stream().filter(line -> !actual.contains(line)))
                .as("gone or changed, although users may rely on it")
                .isEmpty();
    }

    @Test
    void nothingPublicIsUnlisted() {
        assertThat(actual.stream().filter(line -> !listed.contains(line)))
                .as("unlisted; hide it, or promise it for good with: mvn test -Dtest=PublicApiTest -D" + UPDATE)
                .isEmpty();
    }

    private static Stream<String> java() {
        return new ClassFileImporter()
                        .withImportOption(
                                location -> location.asURI().toString().contains(PRODUCT))
                        .importPackages(PUBLIC_PACKAGES)
                        .stream()
                        .filter(type -> PUBLIC_PACKAGES.contains(type.getPackageName()))
                        .map(JavaClass::reflect)
                        .filter(PublicApiTest::isVisible)
                        .flatMap(type -> declarations(type).map(line -> type.getName() + ": " + line));
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static Stream<String> declarations(Class<?> type) {
        return Stream.of(
                        Stream.of(type.toGenericString()),
                        Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                                .filter(parent -> isVisible(parent) && parent != Object.class)
                                .map(parent -> "is a " + parent.getName()),
                        visible(type.getDeclaredConstructors()).map(Constructor::toGenericString),
                        visible(type.getDeclaredFields()).map(Field::toGenericString),
                        visible(type.getDeclaredMethods()).map(Method::toGenericString))
                .flatMap(lines -> lines)
                .map(line -> line.replace(type.getName() + ".", "").replaceAll("public |synchronized ", ""));
    }

    private static <M extends Member> Stream<M> visible(M[] members) {
        return Arrays.stream(members)
                .filter(member -> !member.isSynthetic())
                .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0);
    }

    private static Stream<String> c() throws IOException {
        CHeader header = CHeader.read();
        List<String> lines = new ArrayList<>(header.functions());
        lines.addAll(header.constants());
        for (String struct : header.structs()) {
            List<String> fields = header.fields(struct);
            for (int i = 0; i < fields.size(); i++) {
                lines.add("%s field %02d: %s".formatted(struct, i, fields.get(i)));
            }
        }
        return lines.stream();
    }

    private static Stream<String> flags(CommandSpec command) {
        return Stream.concat(
                command.options().stream()
                        .filter(option -> !option.hidden())
                        .flatMap(option -> Arrays.stream(option.names()))
                        .map(flag -> command.qualifiedName() + " " + flag),
                command.subcommands().values().stream().flatMap(sub -> flags(sub.getCommandSpec())));
    }
}
