package org.zoneferry;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zoneferry.replication.state.ZoneState;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.zoneferry");

  @ParameterizedTest
  @CsvSource({
    "text, text",
    "host, host",
    "dns, dns",
    "zone, dns",
    "zonefile, text|dns|zone",
    "answer, dns|zone",
    "transfer, dns|zone",
    "loop, host|dns|zone",
    "nshosts, loop|dns|zone|config",
    "store, host|loop|text|dns|zone",
    "config, text|dns",
    "config.migrate, text|dns|zone|zonefile|config",
    "resolver, host|loop|text|dns|zone|zonefile|answer|config|net",
    "historic, dns|zone|answer|config|net",
    "dnstap, host|text|dns|answer|config",
    "net, host|loop|dns|zone|answer|transfer|config",
    "sign, host|text|dns|zone|store|config",
    "custody, loop|dns|zone|transfer|config|net|sign|replication",
    "update, dns|zone|zonefile|store|config|sign",
    "dynamic, loop|dns|zone|answer|transfer|config|net|update|replication",
    "replication, sign|update|nshosts|host|loop|dns|zone|zonefile|answer|transfer|store|config|net",
    "tuning, host|loop|dns|zone|config|net|replication"
  })
  void aPackageUsesOnlyThoseBelowIt(String name, String below) {
    noClasses()
        .that()
        .resideInAPackage("org.zoneferry." + name + "..")
        .and()
        .resideOutsideOfPackage("org.zoneferry." + name + ".migrate")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org\\.zoneferry\\.(?!(" + name + "|" + below + ")\\.).*")
        .check(CLASSES);
  }

  /** None of them knows the top of replication, so none can hold a Replica or call up. */
  @ParameterizedTest
  @CsvSource({
    "timing, timing",
    "members, members",
    "publish, publish",
    "source, timing|publish",
    "downstream, publish",
    "state, timing|members|publish|source|downstream",
    "status, timing|members|publish|source|downstream|state"
  })
  void aPartOfReplicationUsesOnlyThePartsBelowIt(String name, String below) {
    noClasses()
        .that()
        .resideInAPackage("org.zoneferry.replication." + name)
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org\\.zoneferry\\.replication\\.(?!(" + name + "|" + below + ")\\.).*")
        .check(CLASSES);
  }

  @Test
  void theResolversCoreHasNoSocket() {
    noClasses()
        .that()
        .resideInAnyPackage("..resolver.iterate", "..resolver.cache")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "(io\\.netty|java\\.nio\\.channels|org\\.zoneferry\\.net)\\..*|java\\.net\\..*Socket")
        .check(CLASSES);
  }

  @Test
  void aZonesStateIsImmutable() {
    fields()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage("..replication.state")
        .should()
        .beFinal()
        .check(CLASSES);
  }

  @Test
  void onlyAReplicaKeepsAZonesStateInAFieldThatChanges() {
    fields()
        .that()
        .haveRawType(ZoneState.class)
        .and()
        .areNotFinal()
        .should()
        .beDeclaredIn("org.zoneferry.replication.Replica")
        .check(CLASSES);
  }

  /** A nested type is named through its owner, so only the outermost ones count. */
  @Test
  void noTwoTypesShareASimpleName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.zoneferry.(*)..").should().beFreeOfCycles().check(CLASSES);
  }
}
