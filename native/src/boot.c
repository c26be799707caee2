#include "boot.h"

#include <dlfcn.h>
#include <limits.h>
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "message.h"

enum { MAX_FLAGS = 128 };

/* Java cuts the main thread's stack down to -Xss, so that must be as large as the host expects its stack to be. */
static unsigned long main_stack_kib(void) {
    const rlim_t least = 1 << 20, most = 1 << 30;
    struct rlimit limit = {.rlim_cur = least};
    getrlimit(RLIMIT_STACK, &limit);
    return (limit.rlim_cur < least ? least : limit.rlim_cur > most ? most : limit.rlim_cur) >> 10;
}

/* The JVM refuses a second collector, and warns of a nursery that does not fit the heap. */
static bool user_sets_memory(void) {
    const char *variables[] = {"PNMIMO_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"};
    regex_t about_memory;
    if (regcomp(&about_memory, "Use[[:alnum:]]*GC|-Xm[nsx]|Heap|RAM|New(Size|Ratio)|VMOptionsFile|XX:Flags",
                REG_EXTENDED | REG_NOSUB) != 0) {
        return true;
    }
    bool found = false;
    for (size_t i = 0; i < sizeof variables / sizeof *variables; i++) {
        const char *flags = getenv(variables[i]);
        found |= flags != NULL && regexec(&about_memory, flags, 0, NULL, 0) == 0;
    }
    regfree(&about_memory);
    return found;
}

/*
 * --add-modules would make every host print a warning, although few use the vector back end. This is how the JDK adds
 * a module for its own tools. If a later JDK lacks it, that back end asks for the flag, and the others run as ever.
 */
static void add_vector_api(JNIEnv *env) {
    jclass modules = (*env)->FindClass(env, "jdk/internal/module/Modules");
    const char *signature = "(Ljava/lang/String;)Ljava/lang/Module;";
    jmethodID load = modules == NULL ? NULL : (*env)->GetStaticMethodID(env, modules, "loadModule", signature);
    jstring name = load == NULL ? NULL : (*env)->NewStringUTF(env, "jdk.incubator.vector");
    if (name != NULL) {
        (*env)->CallStaticObjectMethod(env, modules, load, name);
    }
    (*env)->ExceptionClear(env);
}

pnmimo_result create_jvm(void *libjvm, const char *jar, JavaVM **jvm, JNIEnv **env, char *message) {
    char class_path[PATH_MAX + 32], stack[32];
    snprintf(class_path, sizeof class_path, "-Djava.class.path=%s", jar);
    snprintf(stack, sizeof stack, "-Xss%luk", main_stack_kib());
    JavaVMOption flags[MAX_FLAGS] = {
        {.optionString = class_path},
        {.optionString = stack},
        {.optionString = "--enable-native-access=ALL-UNNAMED"},
        {.optionString = "-Xrs"},             /* Ctrl-C, SIGTERM, SIGHUP and SIGQUIT stay the host's */
        {.optionString = "-XX:-UsePerfData"}, /* its file would be left behind, as Java never shuts down */
        {.optionString = "-XX:-MaxFDLimit"},  /* a raised limit on open files can break the host's select() */
        /* Standard output is the host's. */
        {.optionString = "-XX:+DisplayVMOutputToStderr"},
        {.optionString = "-Xlog:all=off:stdout"},
        {.optionString = "-Xlog:all=warning:stderr"},
    };
    JavaVMInitArgs arguments = {.version = JNI_VERSION_21, .options = flags};
    while (flags[arguments.nOptions].optionString != NULL) {
        arguments.nOptions++;
    }
    if (!user_sets_memory()) {
        /* Detectors make next to no garbage. This collector is the smallest, and has no threads of its own. */
        flags[arguments.nOptions++].optionString = "-XX:+UseSerialGC";
        flags[arguments.nOptions++].optionString = "-Xmn16m";
    }

    const char *given = getenv("PNMIMO_JAVA_OPTS");
    char *words = strdup(given == NULL ? "" : given), *rest = words, *word;
    while ((word = strsep(&rest, " \t\n")) != NULL) {
        if (arguments.nOptions == MAX_FLAGS) {
            free(words);
            return fail(message, PNMIMO_ERROR_JVM, "PNMIMO_JAVA_OPTS holds too many flags");
        }
        if (*word != '\0') {
            flags[arguments.nOptions++].optionString = word;
        }
    }

    jint (*create)(JavaVM **, void **, void *);
    *(void **)&create = dlsym(libjvm, "JNI_CreateJavaVM");
    jint error = create == NULL ? JNI_ERR : create(jvm, (void **)env, &arguments);
    free(words);
    if (error != JNI_OK) {
        return fail(message, PNMIMO_ERROR_JVM, "Java did not start (JNI error %d): check PNMIMO_JAVA_OPTS", (int)error);
    }
    add_vector_api(*env);
    return PNMIMO_OK;
}
