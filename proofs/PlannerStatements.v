(** What the planner promises, and that the Rust reference and planner compute the definitions of [Statements]. *)

From Coq Require Import QArith Reals List.
From PPIGD Require Import Statements UnivariateStatements GridStatements MethodStatements CertificateStatements.
From PPIGD Require Import Case Cases.
Open Scope R_scope.

(** * The planner *)

Definition planned_error (N l : nat) : R :=
  if Nat.leb N 12 then Q2R (certified_error N l) else Rmin (newton_constant N l) (peeled_constant N l).

Definition planned_lebesgue (N : nat) : R := if Nat.leb N 12 then Q2R (certified_lebesgue N) else newton_lebesgue N.

Definition planned_constant (d N l : nat) : R := planned_error N l * sum d (fun k => planned_lebesgue N ^ k).

(** On the certified grid of [ppigd plan], every function of the class is within the tolerance of its interpolant. *)
Definition planned_grid : Prop :=
  forall d N l m Lh delta g, (1 <= N <= m)%nat -> (l <= N + 1)%nat -> holder d origin 1 l Lh g ->
    planned_constant d N l * Lh <= delta * INR m ^ l ->
    forall x, in_cube d origin 1 x -> Rabs (piecewise d N m (g none) x - g none x) <= delta.

(** * The cases of Cases.v, in which the last entry of each is what the Rust code computed *)

Definition coordinates (x : list Q) : point := fun j => Q2R (nth j x 0%Q).

Definition table (rows : list (list Q)) (i : nat) : point := coordinates (nth i rows nil).

Fixpoint value (f : formula) (x theta : point) : R :=
  match f with
  | Number c => Q2R c
  | Data j => x j
  | Theta k => theta k
  | Plus a b => value a x theta + value b x theta
  | Times a b => value a x theta * value b x theta
  | Over a b => value a x theta / value b x theta
  end.

Definition of_data (f : formula) (x : point) : R := value f x origin.

(** [m] is the least number of cells, from [N] on, with [size <= delta * m ^ l]. *)
Definition least_cells (N l : nat) (size delta : R) (m : Z) : Prop :=
  (Z.of_nat N <= m)%Z /\ size <= delta * IZR m ^ l /\ (m = Z.of_nat N \/ delta * IZR (m - 1) ^ l < size).

Definition agrees (c : case) : Prop :=
  match c with
  | Basis z i x result => basis (length z - 1) (coordinates z) i (Q2R x) = Q2R result
  | Difference z f result => divided (length z - 1) (coordinates z) (fun t => of_data f (fun _ => t)) = Q2R result
  | Patch N m x result => patch_corner N m (fun _ => Q2R x) O = Q2R result
  | Error N corner step axes f x result =>
      E N (coordinates corner) (Q2R step) axes (of_data f) (coordinates x) = Q2R result
  | Interpolant N m f x result => piecewise (length x) N m (of_data f) (coordinates x) = Q2R result
  | Weight N m rows node result =>
      weight (length node) N m (length rows) (table rows) (fun j => nth j node O) = Q2R result
  | Step d l m rows entry rate theta k result =>
      coordinates theta k -
        Q2R rate * mean (length rows) (fun i =>
          piecewise d l m (fun x => value entry x (coordinates theta)) (table rows i)) = Q2R result
  | PaperCells d l Lh delta m => least_cells l l (Q2R Lh * (2 ^ l / INR l + 1) ^ d) (Q2R delta) m
  | PlannedCells d l Lh delta N m =>
      (1 <= N /\ l <= N + 1)%nat /\ least_cells N l (planned_constant d N l * Q2R Lh) (Q2R delta) m
  | Iterations p L mu D epsilon T => convex_iterations p (Q2R L) (Q2R mu) (Q2R D) (Q2R epsilon) = T
  end.

Definition reference_agrees : Prop := Forall agrees cases.
