(** One order of operations, from right to left. It shows that every kernel's specification has a result. *)

From Coq Require Import Reals List Permutation Lia Lra.
From PPIGD Require Import Statements GridStatements FloatStatements AnyOrder BasisRounding RuleRounding.
Import ListNotations.
Open Scope R_scope.

(** * A sum of products *)

Fixpoint product_tree (term : list number) : tree number :=
  match term with
  | [] => Leaf (Exact 1)
  | [a] => Leaf a
  | a :: rest => Product (Leaf a) (product_tree rest)
  end.

Fixpoint sum_tree (wanted : list (list number)) : tree number :=
  match wanted with
  | [] => Leaf (Exact 0)
  | [t] => product_tree t
  | t :: rest => Sum (product_tree t) (sum_tree rest)
  end.

Definition in_order (wanted : list (list number)) : R := computed (sum_tree wanted).

Lemma product_tree_terms t : t <> [] -> terms (product_tree t) = [t].
Proof.
  induction t as [| a [| b t] IH]; [easy | easy |]. intros _.
  change (product_tree _) with (Product (Leaf a) (product_tree (b :: t))). now rewrite terms_unfold, IH.
Qed.

Lemma sum_tree_terms wanted : wanted <> [] -> ~ In [] wanted -> terms (sum_tree wanted) = wanted.
Proof.
  induction wanted as [| s [| t wanted] IH]; [easy | ..]; intros _ [Hs Hrest]%not_in_cons.
  - apply product_tree_terms. congruence.
  - change (sum_tree _) with (Sum (product_tree s) (sum_tree (t :: wanted))).
    now rewrite terms_unfold, IH, product_tree_terms by congruence.
Qed.

Lemma in_order_sums_to D wanted : ~ In [] wanted -> (length wanted <= S D)%nat -> sums_to D wanted (in_order wanted).
Proof.
  intros Hfactors HD. destruct wanted as [| t rest] eqn:Hwanted; [now left | right].
  assert (Hsome : wanted <> []) by congruence. rewrite <- Hwanted in *. exists (sum_tree wanted), wanted.
  pose proof (depth_bound_holds (sum_tree wanted)) as Hdepth. rewrite sum_tree_terms in * by assumption.
  repeat split; [reflexivity | clear; induction wanted; auto | lia].
Qed.

Lemma in_order_selected {A} D (term : A -> list number) keep items :
  (forall a, keep a = true -> term a <> []) -> (length items <= D)%nat ->
  sums_to D (map term (filter keep items)) (in_order (map term (filter keep items))).
Proof.
  intros Hterm HD. apply in_order_sums_to.
  - now intros (a & Ha & [_ H%Hterm]%filter_In)%in_map_iff.
  - apply le_S, Nat.le_trans with (2 := HD). clear. induction items as [| a]; simpl; [| destruct (keep a); simpl]; lia.
Qed.

(** * The weights and the estimate *)

Section Kernels.
  Variables (d N m n : nat) (rows : nat -> point).
  Hypothesis some_axis : (1 <= d)%nat.

  Definition weight_in_order (u : index) : R :=
    nearest (in_order (map (all_factors d N m u) (filter (touches d N m u) (map rows (seq 0 n)))) / INR n).

  Definition estimate_in_order (answer : index -> R) : R :=
    in_order (map (fun u => [Exact (weight_in_order u); Exact (answer u)])
      (filter (fun u => if Req_EM_T (weight_in_order u) 0 then false else true) (grid_indices d m))).

  Lemma weight_in_order_computes u : computes_weight d N m n n rows u (weight_in_order u).
  Proof.
    eexists. split; [reflexivity |]. apply in_order_selected.
    - intros x Hx%all_factors_cost Hnone. rewrite Hnone in Hx. change (cost []) with O in Hx. lia.
    - rewrite mapped_length. generalize O. induction n; simpl; auto using le_n_S.
  Qed.

  Lemma estimate_in_order_computes M noise g answer :
    (forall u, In u (grid_indices d m) -> Rabs (answer u) <= M /\ Rabs (answer u - g (grid_node m u)) <= noise) ->
    computes_estimate d N m n (n + length (grid_indices d m)) M noise rows g (estimate_in_order answer).
  Proof.
    intros H. exists weight_in_order, answer, n, (length (grid_indices d m)). split; [easy |].
    split; [auto using weight_in_order_computes | now apply in_order_selected].
  Qed.
End Kernels.

Theorem kernel_example_holds : kernel_example.
Proof.
  intros d N m n rows g Hd nodes. repeat split.
  - intros k x Hk%factors_cost. eexists. apply in_order_sums_to; [| easy].
    intros [Hnone | []]. rewrite Hnone in Hk. change (cost []) with O in Hk. lia.
  - intros x patch. eexists. apply in_order_sums_to; [now intros (u & Hu & _)%in_map_iff | rewrite mapped_length; lia].
  - intros u. eexists. now apply weight_in_order_computes.
  - intros M HM. eexists. apply estimate_in_order_computes with (answer := fun u => g (grid_node m u)); [easy |].
    intros u Hu. split; [auto | apply Rabs_le; lra].
Qed.
