@echo off
rem Starts dpgd. JAVA_HOME chooses the JDK, and JAVA_OPTS goes to the JVM.
setlocal DisableDelayedExpansion

set "DPGD_ROOT=%~dp0.."
set "DPGD_JAVA=java.exe"
if defined JAVA_HOME set "DPGD_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if not exist "%DPGD_JAVA%" goto noJava

set "DPGD_JAR=%DPGD_ROOT%\dpgd-cli.jar"
if not exist "%DPGD_ROOT%\pom.xml" goto run
set "DPGD_JAR=%DPGD_ROOT%\dpgd-cli\target\dpgd-cli.jar"
if exist "%DPGD_JAR%" goto run
>&2 echo Building dpgd-cli
call mvn -q -B -ntp -f "%DPGD_ROOT%\pom.xml" -pl dpgd-cli -am "-Dmaven.test.skip=true" package <nul >&2
if errorlevel 1 exit /b 1

:run
rem bin/dpgd and launcher.sh give the reasons for these flags.
set "DPGD_KERNELS=io.dpgd.sparse.internal.kernel.SimdKernels"
set "DPGD_FLAGS=-Xlog:disable -XX:+DisplayVMOutputToStderr -XX:-UsePerfData"
set JAVA_TOOL_OPTIONS 2>nul | findstr RAMPercentage >nul || set "DPGD_FLAGS=%DPGD_FLAGS% -XX:MaxRAMPercentage=75"
rem Without a class archive, arrays are aligned only by G1, in small regions.
set "DPGD_FLAGS=%DPGD_FLAGS% -XX:G1HeapRegionSize=1m -XX:GCTimeRatio=1 -XX:MinHeapFreeRatio=10 -XX:MaxHeapFreeRatio=30"
set "DPGD_FLAGS=%DPGD_FLAGS% -Dsun.misc.unsafe.memory.access=allow -XX:FreqInlineSize=60 -XX:CompileCommand=quiet"
set "DPGD_FLAGS=%DPGD_FLAGS% -XX:CompileCommand=CompileThresholdScaling,%DPGD_KERNELS%::gather,0.02 -XX:CompileCommand=dontinline,%DPGD_KERNELS%::gather"
set "DPGD_FLAGS=%DPGD_FLAGS% -XX:CompileCommand=CompileThresholdScaling,%DPGD_KERNELS%::scatter,0.02 -XX:CompileCommand=dontinline,%DPGD_KERNELS%::scatter"
set "DPGD_FLAGS=%DPGD_FLAGS% -XX:CompileCommand=CompileThresholdScaling,%DPGD_KERNELS%::dot,0.02 -XX:CompileCommand=dontinline,%DPGD_KERNELS%::dot"
rem Neither Java nor cmd can tell whether standard error is a terminal. Without PowerShell, Java guesses.
set "DPGD_SHELL=%SystemRoot%\System32\WindowsPowerShell\v1.0\powershell.exe"
if not exist "%DPGD_SHELL%" goto start
"%DPGD_SHELL%" -NoProfile -NonInteractive -Command "exit 70+[int][Console]::IsErrorRedirected" <nul >nul
if %ERRORLEVEL% equ 70 set "DPGD_FLAGS=%DPGD_FLAGS% -Ddpgd.terminal=true"
if %ERRORLEVEL% equ 71 set "DPGD_FLAGS=%DPGD_FLAGS% -Ddpgd.terminal=false"

:start
"%DPGD_JAVA%" %DPGD_FLAGS% %JAVA_OPTS% -jar "%DPGD_JAR%" %*
exit /b %ERRORLEVEL%

:noJava
>&2 echo dpgd: JAVA_HOME has no bin\java.exe
exit /b 1
