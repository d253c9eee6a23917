(** What the committed certificate claims. The build generates CertificateTable.v from
    certificates/constants.txt, and Certified.v proves these statements. *)

From Coq Require Import QArith Reals List.
From PPIGD Require Import Statements.
From PPIGD Require Export CertificateEntry CertificateTable.
Import ListNotations.

Definition upper_bound (c : constant) (upper : Q) : Prop :=
  match c with
  | Peano N q => error_constant N q (Q2R upper)
  | Lebesgue N => lebesgue_constant N (Q2R upper)
  end.

Definition constants_up_to (degree : nat) : list constant :=
  flat_map (fun N => map (Peano N) (seq 1 (N + 1)) ++ [Lebesgue N]) (seq 1 degree).

(** The certificate lists exactly the constants up to degree 12, each with a true upper bound. *)
Definition certified_constants : Prop :=
  map fst certificate = constants_up_to 12 /\
  forall c upper, In (c, upper) certificate -> upper_bound c upper.

(** * Looking a bound up *)

Definition same_constant (c c' : constant) : bool :=
  match c, c' with
  | Peano N q, Peano N' q' => Nat.eqb N N' && Nat.eqb q q'
  | Lebesgue N, Lebesgue N' => Nat.eqb N N'
  | _, _ => false
  end.

(** Zero for a constant that is not listed. *)
Definition certified (c : constant) : Q :=
  match find (fun listed => same_constant c (fst listed)) certificate with
  | Some (_, upper) => upper
  | None => 0%Q
  end.

Definition certified_error (N q : nat) : Q := certified (Peano N q).

Definition certified_lebesgue (N : nat) : Q := certified (Lebesgue N).

Definition certified_lookups : Prop :=
  forall N, (1 <= N <= 12)%nat ->
    (forall q, (1 <= q <= N + 1)%nat -> error_constant N q (Q2R (certified_error N q))) /\
    lebesgue_constant N (Q2R (certified_lebesgue N)).
