@echo off
rem Runs the command on the Java of JAVA_HOME, or else the one on the PATH, whichever is version 25 or later.
rem PNMIMO_JAVA_OPTS holds flags for the JVM, such as -Xmx128m.
setlocal

set "JAVA=%JAVA_HOME%\bin\java.exe"
call :suits && goto run
set "JAVA=java"
call :suits && goto run
echo pnmimo: found no JDK 25 or later. Install one from https://adoptium.net, or point JAVA_HOME at one. 1>&2
exit /b 1

:run
"%JAVA%" --add-modules=jdk.incubator.vector -Dsun.misc.unsafe.memory.access=allow %PNMIMO_JAVA_OPTS% -jar "%~dp0lib\pnmimo.jar" %*
exit /b %ERRORLEVEL%

rem An older Java cannot load the main class.
:suits
"%JAVA%" --dry-run -jar "%~dp0lib\pnmimo.jar" >nul 2>&1
exit /b %ERRORLEVEL%
