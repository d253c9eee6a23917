# `make` builds every proof in place, for working on them. `./check` builds a copy of its own, and checks it.

GENERATED := CertificateTable.v
SOURCES := $(sort $(GENERATED) $(patsubst ./%,%,$(shell find . -name '.?*' -prune -o -name '*.v' -print)))

all: CoqMakefile $(GENERATED)
	@$(MAKE) --no-print-directory -f CoqMakefile

%.vo: CoqMakefile $(GENERATED) FORCE
	@$(MAKE) --no-print-directory -f CoqMakefile $@

CertificateTable.v: certificates/table.awk certificates/constants.txt
	awk -f $^ > $@

CoqMakefile: _CoqProject .sources
	coq_makefile -f _CoqProject $(SOURCES) -o $@

# Rewritten only when a file is added or removed.
.sources: FORCE
	@echo $(SOURCES) | cmp -s - $@ || echo $(SOURCES) > $@

clean: CoqMakefile $(GENERATED)
	@$(MAKE) --no-print-directory -f CoqMakefile cleanall
	rm -f CoqMakefile CoqMakefile.conf .sources $(GENERATED)

.PHONY: all clean FORCE
.DELETE_ON_ERROR:
# Two runs of CoqMakefile would race. Each run still uses every job that -j allows.
.NOTPARALLEL:
