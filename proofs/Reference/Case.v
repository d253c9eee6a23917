(** The kinds of case that the Rust code generates. [agrees] says what each one claims. *)

From Coq Require Import QArith.

(** A rational function of the data and the parameters. *)
Inductive formula :=
  | Number (c : Q)
  | Data (j : nat)
  | Theta (k : nat)
  | Plus (a b : formula)
  | Times (a b : formula)
  | Over (a b : formula).

Inductive case :=
  | Basis (z : list Q) (i : nat) (x result : Q)
  | Difference (z : list Q) (f : formula) (result : Q)
  | Patch (N m : nat) (x result : Q)
  | Error (N : nat) (corner : list Q) (step : Q) (axes : list nat) (f : formula) (x : list Q) (result : Q)
  | Interpolant (N m : nat) (f : formula) (x : list Q) (result : Q)
  | Weight (N m : nat) (rows : list (list Q)) (node : list nat) (result : Q)
  | Step (d l m : nat) (rows : list (list Q)) (entry : formula) (rate : Q) (theta : list Q) (k : nat) (result : Q)
  | PaperCells (d l : nat) (Lh delta : Q) (m : Z)
  | PlannedCells (d l : nat) (Lh delta : Q) (N : nat) (m : Z)
  | Iterations (p : nat) (L mu D epsilon : Q) (T : nat).
