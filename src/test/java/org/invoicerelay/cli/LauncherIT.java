package org.invoicerelay.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "slow", matches = "true")
class LauncherIT {
    @Test
    void theLauncherRunsTheJarWithTheUsersJavaOptions(@TempDir Path home) throws Exception {
        // Away from the sources, so that it neither rebuilds the jar under other tests nor records a class-data
        // archive.
        for (String name : List.of("bin/invoice-relay", "target/invoice-relay.jar")) {
            Files.createDirectories(home.resolve(name).getParent());
            Files.copy(Path.of(name), home.resolve(name), StandardCopyOption.COPY_ATTRIBUTES);
        }
        ProcessBuilder send = new ProcessBuilder(
                        home.resolve("bin/invoice-relay").toString(), "status")
                .directory(home.toFile())
                .redirectErrorStream(true);
        send.environment().put("JAVA_OPTS", "-XX:+PrintCommandLineFlags");

        Process process = send.start();

        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
                .contains("has no relay.yaml");
        assertThat(process.waitFor()).isEqualTo(2);
    }
}
