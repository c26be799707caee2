#include "jvm.h"

#include <dlfcn.h>
#include <jni.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "boot.h"
#include "locate.h"
#include "message.h"
#include "stack.h"

static int (*upcall)(int operation, java_detector *detector, const void *argument, char *message);
static pthread_once_t started = PTHREAD_ONCE_INIT;
static bool forked;
static JavaVM *running_jvm;
/* Set in each thread that we have attached to Java. */
static pthread_key_t attached;
static pnmimo_result jvm_state;
static char jvm_failure[MESSAGE_BYTES];

static pnmimo_result fetch_upcall(JNIEnv *env, const char *jar) {
    jclass exports = (*env)->FindClass(env, "org/pnmimo/capi/Exports");
    jmethodID install = exports == NULL ? NULL : (*env)->GetStaticMethodID(env, exports, "install", "(JJJ)V");
    if (install != NULL) {
        (*env)->CallStaticVoidMethod(env, exports, install, (jlong)(uintptr_t)&upcall, (jlong)sizeof(pnmimo_options),
                                     (jlong)sizeof(pnmimo_batch));
    }
    if ((*env)->ExceptionCheck(env)) {
        (*env)->ExceptionDescribe(env);
        return fail(jvm_failure, PNMIMO_ERROR_JVM, "%s is not the jar that this library was built with", jar);
    }
    return PNMIMO_OK;
}

/* The parts of a starting Java bind to whichever JVM was loaded first, and crash in it if that is another. */
static bool host_has_its_own_jvm(const char *our_libjvm) {
    void *loaded = loaded_libjvm();
    if (loaded == NULL) {
        return false;
    }
    jint (*list)(JavaVM **, jsize, jsize *);
    *(void **)&list = dlsym(loaded, "JNI_GetCreatedJavaVMs");
    JavaVM *running;
    jsize count = 0;
    return loaded != dlopen(our_libjvm, RTLD_LAZY | RTLD_NOLOAD) || list(&running, 1, &count) != JNI_OK || count > 0;
}

static pnmimo_result load_jvm(void) {
    char libjvm_path[PATH_MAX], jar[PATH_MAX];
    if (locate_libjvm(libjvm_path, jvm_failure) != PNMIMO_OK || locate_jar(jar, jvm_failure) != PNMIMO_OK) {
        return PNMIMO_ERROR_JVM;
    }
    if (host_has_its_own_jvm(libjvm_path)) {
        return fail(jvm_failure, PNMIMO_ERROR_JVM,
                    "this process already has a JVM, and can hold only one: detect in a process of its own");
    }
    void *libjvm = dlopen(libjvm_path, RTLD_NOW | RTLD_GLOBAL);
    if (libjvm == NULL) {
        return fail(jvm_failure, PNMIMO_ERROR_JVM, "cannot load Java: %s", dlerror());
    }
    JavaVM *jvm = NULL;
    JNIEnv *env = NULL;
    pnmimo_result result = create_jvm(libjvm, jar, &jvm, &env, jvm_failure);
    if (result == PNMIMO_OK) {
        result = fetch_upcall(env, jar);
        (*jvm)->DetachCurrentThread(jvm);
        running_jvm = jvm;
    }
    return result;
}

/* A starting JVM adopts the environment's locale and swallows SIGPIPE and SIGXFSZ. All are the host's to choose. */
static void *load_jvm_and_restore_host(void *unused) {
    struct sigaction broken_pipe, file_too_large;
    sigaction(SIGPIPE, NULL, &broken_pipe);
    sigaction(SIGXFSZ, NULL, &file_too_large);
    char *locale = strdup(setlocale(LC_ALL, NULL));
    jvm_state = load_jvm();
    setlocale(LC_ALL, locale);
    free(locale);
    sigaction(SIGPIPE, &broken_pipe, NULL);
    sigaction(SIGXFSZ, &file_too_large, NULL);
    return unused;
}

/* A child has none of the JVM's threads, and would hang at the first garbage collection. */
static void disable_in_child(void) {
    forked = true;
}

static void detach(void *env) {
    (void)env;
    if (!forked) {
        (*running_jvm)->DetachCurrentThread(running_jvm);
    }
}

/* An upcall would attach the thread by itself. But Java then also detaches it at a forked child's exit, and may wait
 * there for ever on a lock. */
static bool attach(void) {
    void *env;
    if ((*running_jvm)->GetEnv(running_jvm, &env, JNI_VERSION_21) == JNI_OK) {
        return true;
    }
    return (*running_jvm)->AttachCurrentThreadAsDaemon(running_jvm, &env, NULL) == JNI_OK &&
           pthread_setspecific(attached, env) == 0;
}

static void start(void) {
    pthread_atfork(NULL, NULL, disable_in_child);
    if (pthread_key_create(&attached, detach) != 0) {
        jvm_state = fail(jvm_failure, PNMIMO_ERROR_JVM, "this process has no key for thread-specific data left");
    } else if (run_on_large_stack(load_jvm_and_restore_host, NULL, jvm_failure) != PNMIMO_OK) {
        jvm_state = PNMIMO_ERROR_JVM;
    }
}

pnmimo_result require_jvm(char *message) {
    /* Before pthread_once, which a child would run again if the parent was in the middle of it. */
    if (forked) {
        return fail(message, PNMIMO_ERROR_JVM,
                    "Java does not survive fork: fork before the first detector is created, or spawn a process");
    }
    pthread_once(&started, start);
    return jvm_state == PNMIMO_OK ? PNMIMO_OK : fail(message, jvm_state, "%s", jvm_failure);
}

typedef struct call {
    operation operation;
    java_detector *detector;
    const void *argument;
    char *message;
    pnmimo_result result;
} call;

static void *perform(void *pending) {
    call *c = pending;
    c->result = attach() ? (pnmimo_result)upcall(c->operation, c->detector, c->argument, c->message)
                         : fail(c->message, PNMIMO_ERROR_MEMORY, "Java has no room for another thread");
    return NULL;
}

/* Java may unpack the native back end. Under a limit on the size of files, that must fail, and not end the host. */
static void *perform_without_sigxfsz(void *pending) {
    sigset_t ours, blocked, raised;
    sigemptyset(&ours);
    sigaddset(&ours, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &ours, &blocked);
    perform(pending);
    if (!sigismember(&blocked, SIGXFSZ)) {
        int taken;
        if (sigpending(&raised) == 0 && sigismember(&raised, SIGXFSZ)) {
            sigwait(&ours, &taken);
        }
        pthread_sigmask(SIG_UNBLOCK, &ours, NULL);
    }
    return NULL;
}

pnmimo_result call_java(operation operation, java_detector *detector, const void *argument, char *message) {
    call pending = {operation, detector, argument, message, PNMIMO_OK};
    void *(*task)(void *) = operation == CREATE ? perform_without_sigxfsz : perform;
    if (stack_has_room()) {
        task(&pending);
    } else if (run_on_large_stack(task, &pending, message) != PNMIMO_OK) {
        return PNMIMO_ERROR_MEMORY;
    }
    return pending.result;
}
