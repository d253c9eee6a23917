# Writes the upper ends of a certificate as a Coq list. Coq needs nothing else from it.

function reject(expected) {
    print FILENAME ", line " NR ": expected " expected > "/dev/stderr"
    rejected = 1
    exit 2
}

BEGIN {
    print "(** Generated from certificates/constants.txt by certificates/table.awk. Do not edit. *)\n"
    print "From Coq Require Import List QArith."
    print "From PPIGD Require Import CertificateEntry.\n"
    print "Definition certificate : list entry :="
}

NR == 1 && $0 != "ppigd-certificate 1" { reject("`ppigd-certificate 1`") }

$1 == "peano" {
    if ($0 !~ /^peano [0-9]+ [0-9]+$/) reject("a degree and an order")
    constant = "Peano " $2 " " $3
}

$1 == "lebesgue" {
    if ($0 !~ /^lebesgue [0-9]+$/) reject("a degree")
    constant = "Lebesgue " $2
}

$1 == "upper" {
    if (constant == "") reject("`peano` or `lebesgue` before `upper`")
    if ($0 !~ /^upper [0-9]+(\/[1-9][0-9]*)?$/) reject("a fraction")
    split($2 "/1", fraction, "/")
    print "  (" constant ", " fraction[1] " # " fraction[2] ") ::"
    constant = ""
}

END { if (!rejected) print "  nil." }
