package org.invoicerelay.rig;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a fresh rig. */
public abstract class RigTest {
    protected Rig rig;

    @BeforeEach
    void openRig(@TempDir Path home) {
        rig = new Rig(home);
        StandIns wanted = getClass().getAnnotation(StandIns.class);
        if (wanted != null) {
            rig.only(wanted.value());
        }
    }

    @AfterEach
    void closeRig() {
        rig.close();
    }
}
