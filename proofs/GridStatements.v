(** Further theorems on the tensor product and the grid, stated in the terms of [Statements]. *)

From Coq Require Import Reals List Permutation.
From PPIGD Require Import Statements.
Open Scope R_scope.

(** * The tensor product *)

(** The sum over the [n ^ d] multi-indices whose first [d] entries are below [n], and whose others are 0. *)
Fixpoint sum_indices (d n : nat) (f : index -> R) : R :=
  match d with
  | O => f none
  | S j => sum n (fun i => sum_indices j n (fun u => f (update u j i)))
  end.

(** The point with the first [d] coordinates of [y], and the others of [x]. *)
Definition splice (d : nat) (y x : point) : point := fun j => if Nat.ltb j d then y j else x j.

(** [P] is the paper's tensor-product sum, in whichever order it takes the axes. *)
Definition successive_interpolation : Prop :=
  forall d N corner step g x,
    let z := fun j => nodes (corner j) step in
    P N corner step (seq 0 d) g x =
      sum_indices d (S N) (fun u =>
        product d (fun j => basis N (z j) (u j) (x j)) * g (splice d (fun j => z j (u j)) x)) /\
    forall axes, Permutation axes (seq 0 d) -> P N corner step axes g x = P N corner step (seq 0 d) g x.

(** The paper's psi is 1 at its own node and 0 at the others, and sums to 1. [P] reproduces every monomial of degree
    at most [N] in each variable, and so every such polynomial. *)
Definition tensor_basis : Prop :=
  forall d N corner step, 0 < step ->
    let z := fun j => nodes (corner j) step in
    let psi := fun (u : index) (x : point) => product d (fun j => basis N (z j) (u j) (x j)) in
    let of_patch := fun u : index => forall j, (j < d)%nat -> (u j <= N)%nat in
    (forall u, of_patch u -> psi u (fun j => z j (u j)) = 1) /\
    (forall u v j, of_patch u -> of_patch v -> (j < d)%nat -> u j <> v j -> psi u (fun j => z j (v j)) = 0) /\
    (forall x, sum_indices d (S N) (fun u => psi u x) = 1) /\
    (forall s x, of_patch s ->
       P N corner step (seq 0 d) (fun y => product d (fun j => y j ^ s j)) x = product d (fun j => x j ^ s j)).

(** * The grid {0, 1/m, ..., 1} *)

Definition grid (m k : nat) : R := INR k / INR m.

Definition grid_node (m : nat) (u : index) : point := fun j => grid m (u j).

(** The number of the grid point at which the patch of the coordinate [t] begins. *)
Definition first_node (N m : nat) (t : R) : nat :=
  Nat.min (Z.to_nat (Int_part (t * INR m / INR N)) * N) (m - N).

(** The patch of [x] holds [x]. On each axis its [N + 1] nodes are grid points, and it holds no others. *)
Definition patch_node_count_repaired : Prop :=
  forall d N m x, (1 <= N <= m)%nat -> in_cube d origin 1 x ->
    let corner := patch_corner N m x in
    let side := INR N / INR m in
    in_cube d corner side x /\
    forall j, (j < d)%nat ->
      let k := first_node N m (x j) in
      corner j = grid m k /\ (k + N <= m)%nat /\
      (forall i, nodes (corner j) (/ INR m) i = grid m (k + i)) /\
      (forall i, corner j <= grid m i <= corner j + side <-> (k <= i <= k + N)%nat).

(** The error on the whole cube, for any degree and any constant that holds on a patch. *)
Definition piecewise_bound : Prop :=
  forall d N l m C Lh delta g, (1 <= N <= m)%nat -> tensor_constant d N l C -> holder d origin 1 l Lh g ->
    C * Lh <= delta * INR m ^ l ->
    forall x, in_cube d origin 1 x -> Rabs (piecewise d N m (g none) x - g none x) <= delta.

(** * The quadrature form *)

(** The basis function of grid point [k] on one axis: 0 where the patch of [t] lacks that point. *)
Definition piecewise_basis (N m k : nat) (t : R) : R :=
  let first := first_node N m t in
  if (Nat.leb first k && Nat.leb k (first + N))%bool
  then basis N (nodes (grid m first) (/ INR m)) (k - first) t
  else 0.

(** The mean over the rows of the basis function of node [u]. *)
Definition weight (d N m n : nat) (rows : nat -> point) (u : index) : R :=
  mean n (fun i => product d (fun j => piecewise_basis N m (u j) (rows i j))).

(** The mean of the interpolant over the rows is a rule on the [(m + 1) ^ d] nodes, whose weights serve every [g]. *)
Definition quadrature_form : Prop :=
  forall d N m n rows, (1 <= N <= m)%nat -> (1 <= n)%nat ->
    (forall i, (i < n)%nat -> in_cube d origin 1 (rows i)) ->
    (forall i j, (i < n)%nat -> (d <= j)%nat -> rows i j = 0) ->
    (forall g, mean n (fun i => piecewise d N m g (rows i)) =
       sum_indices d (S m) (fun u => weight d N m n rows u * g (grid_node m u))) /\
    sum_indices d (S m) (weight d N m n rows) = 1.
