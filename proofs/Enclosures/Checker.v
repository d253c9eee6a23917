(** The checker for an upper bound on a constant, in exact integers. Soundness.v proves that it is right.

    Each unit cell is cut into [m] steps, so that the nodes are [0, m, ..., N * m]. A box is one step, from [p] to
    [p + 1]. A box that fails its test is halved by doubling [m], which also sharpens the sums over the steps. *)

From Coq Require Import ZArith QArith List Bool.
From PPIGD Require Import CertificateEntry Bernstein PeanoKernel.
Local Open Scope nat_scope.
Local Open Scope lazy_bool_scope.

(** The function is taken to vanish at [p, ..., p + q - 1]. The kernel then bounds its interpolant, and [one] bounds
    its own value in the box. The factor [m ^ q] changes the unit from steps back to cells. *)
Definition peano_box (N q : nat) (upper : Q) (m p : nat) : bool :=
  (p + q <=? S (N * m)) &&&
  all_rows N (Z.of_nat m) (Z.of_nat p) (fun row one =>
    (kernel_mass p q (spread m N row) + one) * QDen upper <=? Qnum upper * Z.of_nat m ^ Z.of_nat q * one)%Z.

Definition lebesgue_box (N : nat) (upper : Q) (m p : nat) : bool :=
  all_rows N (Z.of_nat m) (Z.of_nat p) (fun row one =>
    mass (map row (seq 0 (S N))) * QDen upper <=? Qnum upper * one)%Z.

Fixpoint bisect (box : nat -> nat -> bool) (depth m p : nat) : bool :=
  box m p |||
  match depth with
  | O => false
  | S rest => bisect box rest (2 * m) (2 * p) &&& bisect box rest (2 * m) (2 * p + 1)
  end.

(** By symmetry, the first [N] half cells are enough. *)
Definition left_half (box : nat -> nat -> bool) (depth N : nat) : bool :=
  (0 <? N) &&& forallb (bisect box depth 2) (seq 0 N).

(** The depth only limits the time spent on a false bound. A box overestimates by about [1 / m] at the first order,
    and by about [1 / m ^ 2] at the others, where it also costs more. *)
Definition accepts (c : constant) (upper : Q) : bool :=
  match c with
  | Peano N q => (1 <=? q) &&& (q <=? S N) &&& left_half (peano_box N q upper) (if q =? 1 then 11 else 7) N
  | Lebesgue N => left_half (lebesgue_box N upper) 11 N
  end.

Definition rejected (entries : list entry) : list constant :=
  map fst (filter (fun '(c, upper) => negb (accepts c upper)) entries).
