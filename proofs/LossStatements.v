(** The constants L_h that [ppigd plan] takes for the built-in losses, where no parameter's size passes a radius. *)

From Coq Require Import Reals.
From PPIGD Require Import Statements MethodStatements.
Open Scope R_scope.

(** * Linear models

    Of the [d] coordinates of a row the last is the target, and of the [d] parameters the last is the intercept. *)

Definition regressor (d k : nat) (x : point) : R := if lt_dec (S k) d then x k else 1.

Definition margin (d : nat) (theta x : point) : R := sum d (fun k => theta k * regressor d k x).

Definition sigmoid (z : R) : R := / (1 + exp (- z)).

(** [penalty] is the gradient of any penalty on the parameters. *)
Definition ridge_gradient (d : nat) (penalty : point -> point) (x theta : point) : point :=
  fun k => 2 * ((margin d theta x - x (pred d)) * regressor d k x) + penalty theta k.

Definition logistic_gradient (d : nat) (penalty : point -> point) (x theta : point) : point :=
  fun k => (sigmoid (margin d theta x) - x (pred d)) * regressor d k x + penalty theta k.

(** * The constants *)

Definition ridge_constant (d l : nat) (radius : R) : R :=
  match l with
  | 1%nat => 2 * (INR d + 1) * radius + 2
  | 2%nat => Rmax (4 * radius) 2
  | _ => 0
  end.

(** The sigmoid's [k]-th derivative, as a polynomial in its value [s]. It is [s] at [k = 0], and each next one is
    [s (1 - s)] times the derivative of the last. *)
Fixpoint sigmoid_coefficient (k i : nat) : R :=
  match k with
  | O => if Nat.eqb i 1 then 1 else 0
  | S k => INR i * sigmoid_coefficient k i - INR (pred i) * sigmoid_coefficient k (pred i)
  end.

Definition sigmoid_polynomial (k : nat) (s : R) : R := sum (S (S k)) (fun i => sigmoid_coefficient k i * s ^ i).

(** What the planner's enclosures of those polynomials claim. *)
Definition bounds_sigmoid (l : nat) (size : nat -> R) : Prop :=
  forall k s, (k <= l)%nat -> 0 <= s <= 1 -> Rabs (sigmoid_polynomial k s) <= size k.

Definition logistic_constant (l : nat) (size : nat -> R) (radius : R) : R :=
  Rmax (size l * radius ^ l + INR l * (size (pred l) * radius ^ pred l)) (if le_dec l 2 then 1 else 0).

Definition loss_constants_repaired : Prop :=
  forall d l radius penalty theta, (1 <= l)%nat -> (forall k, (k < d)%nat -> Rabs (theta k) <= radius) ->
    smooth_in_data d l d (ridge_constant d l radius) (ridge_gradient d penalty) theta /\
    forall size, bounds_sigmoid l size ->
      smooth_in_data d l d (logistic_constant l size radius) (logistic_gradient d penalty) theta.

(** The true sizes are 1, 1/4 and 0.0962... *)
Definition sigmoid_example : Prop :=
  bounds_sigmoid 2 (fun k => match k with 0%nat => 1 | 1%nat => 1 / 4 | _ => 1 / 10 end).
