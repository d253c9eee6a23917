# `make` builds every proof. `./check` also checks them again, and lists their axioms.

SOURCES := $(sort $(wildcard *.v))

all: CoqMakefile
	$(MAKE) -f CoqMakefile

%.vo: CoqMakefile FORCE
	$(MAKE) -f CoqMakefile $@

CoqMakefile: FORCE
	coq_makefile -f _CoqProject $(SOURCES) -o $@

clean: CoqMakefile
	$(MAKE) -f CoqMakefile cleanall
	rm -f CoqMakefile CoqMakefile.conf

.PHONY: all clean FORCE
