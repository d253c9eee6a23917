(** An entry of the certificate: a constant, and the upper end of its enclosure. *)

From Coq Require Import QArith.

Inductive constant := Peano (N q : nat) | Lebesgue (N : nat).

Definition entry : Set := constant * Q.
