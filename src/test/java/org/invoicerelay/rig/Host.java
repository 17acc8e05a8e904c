package org.invoicerelay.rig;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

/** The least application that embeds the bundle. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
public class Host {
    /** The console's libraries are on the tests' class path, though not on a host's. */
    public static final String NO_WEB = "spring.main.web-application-type=none";

    public static final String QUIET = "spring.main.banner-mode=off";
}
