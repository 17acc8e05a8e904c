package org.invoicerelay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuickCompilerTest {
    private static String run(String command) throws JMException {
        return (String) ManagementFactory.getPlatformMBeanServer()
                .invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), command, null, null);
    }

    @Test
    void javaTakesTheDirectiveAlsoFromAFolderWithASpace(@TempDir Path scratch) throws Exception {
        Path folder = Files.createDirectory(scratch.resolve("My Files"));
        assertThat(run("compilerDirectivesPrint")).doesNotContain("Exclude:true");

        QuickCompiler.excludeOptimisingCompiler(folder);

        String directives = run("compilerDirectivesPrint");
        run("compilerDirectivesClear");
        assertThat(directives).contains("Exclude:true");
        assertThat(folder).isEmptyDirectory();
    }
}
